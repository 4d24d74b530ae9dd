// What `solve` and `certify` print for people.
import type { Result } from '../problem/types.js';
import type { Certificate } from '../reference/certificates/certify.js';

const SHOWN = 20;

function fields(rows: [string, unknown][]): string {
  return rows.map(([name, value]) => `${name.padEnd(17)}${String(value)}\n`).join('');
}

function nonzeros(x: unknown[]): string {
  const entries = [...x.entries()].filter(([, value]) => Number(value) !== 0);
  const lines = entries.slice(0, SHOWN).map(([index, value]) => `  x[${index}] = ${String(value)}\n`);
  const more =
    entries.length > SHOWN ? `  … and ${entries.length - SHOWN} more; --json prints them all\n` : '';
  return fields([['nonzeros', `${entries.length} of ${x.length}`]]) + lines.join('') + more;
}

export function renderSolution(result: Result<unknown>): string {
  return (
    fields([
      ['status', result.status],
      ['objective', result.objective],
      ['residual', result.residual.toExponential(2)],
      ['iterations', result.iterations],
      ['inner iterations', result.innerIterations],
      ['seconds', result.seconds.toFixed(3)],
    ]) + nonzeros(result.x)
  );
}

export function renderCertificate({ objective, unique, x, answer }: Certificate): string {
  const optimum = fields([
    ['optimum', objective],
    ['unique', unique ? 'yes' : 'no'],
  ]);
  if (!answer) return optimum + nonzeros(x);
  return (
    optimum +
    fields([
      ['your objective', answer.objective],
      ['relative gap', answer.gap.toExponential(2)],
      ['infeasibility', answer.infeasibility.toExponential(2)],
      ['verdict', answer.passed ? 'passed' : 'failed'],
    ])
  );
}
