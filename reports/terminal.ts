import type { GateResult } from '../conformance/result.js';

export function renderGate({ subject, summary, cases }: GateResult): string {
  const failures = cases
    .filter(({ verdict }) => verdict === 'failed')
    .map(({ id, message }) => `${id}: ${message}`);
  const counts = Object.entries(summary).map(([verdict, count]) => `${count} ${verdict}`);
  return [...failures, `${summary.failed ? 'FAIL' : 'PASS'} ${subject.name}: ${counts.join(', ')}`, ''].join(
    '\n',
  );
}
