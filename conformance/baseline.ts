// Format 1 of a baseline: known failures and iteration counts.
import { existsSync } from 'node:fs';
import { z } from 'zod';
import { InputError } from '../problem/errors.js';
import { writeAtomically } from '../problem/readers/files.js';
import { readStored } from '../problem/readers/json.js';
import type { Comparison, GateResult } from './result.js';

const baselineSchema = z.object({
  format: z.literal(1),
  subject: z.string().optional(),
  /** Case id to the user's note on it. */
  failures: z.record(z.string(), z.string()),
  iterations: z.record(z.string(), z.number().nonnegative()),
});

export type Baseline = z.infer<typeof baselineSchema>;

/** Rounding moves a count by a few iterations, and those of the -RE methods by up to a factor of two. */
function isClearRise(id: string, before: number, now: number): boolean {
  return now > (id.endsWith('-re') ? 2.5 : 1.25) * before + 10;
}

export function readBaseline(path: string, mayBeMissing = false): Baseline {
  if (existsSync(path)) return readStored(path, 'a baseline', baselineSchema);
  if (mayBeMissing) return { format: 1, failures: {}, iterations: {} };
  throw new InputError('io', `cannot read ${path}: no such file. Add --update-baseline to create it`);
}

export function compareWithBaseline(result: GateResult, { failures, iterations }: Baseline): GateResult {
  const comparison: Comparison = { known: [], changes: [] };
  const note = (id: string, change: Comparison['changes'][number]['change'], message: string): number =>
    comparison.changes.push({ id, change, message });
  const current = new Set(result.notRun);
  for (const { id, verdict, message, iterations: now } of result.cases) {
    if (verdict === 'skipped') continue;
    current.add(id);
    const listed = Object.hasOwn(failures, id);
    if (verdict === 'failed' && listed) comparison.known.push(id);
    else if (verdict === 'failed') note(id, 'new failure', message);
    else if (listed) note(id, 'unexpected pass', `it is listed as failing, but is now ${verdict}`);
    else if (now !== undefined && isClearRise(id, iterations[id] ?? Infinity, now))
      note(id, 'more iterations', `${now}, up from ${iterations[id]}`);
  }
  for (const id of new Set([...Object.keys(failures), ...Object.keys(iterations)])) {
    if (!current.has(id)) note(id, 'stale entry', 'this case no longer exists, or is now skipped');
  }
  return { ...result, passed: comparison.changes.length === 0, baseline: comparison };
}

/** Records the run. Entries of cases that were not run, and notes on failures that remain, are kept. */
export function updateBaseline(
  path: string,
  previous: Baseline,
  { subject, cases, notRun }: GateResult,
): Baseline {
  const merge = <T>(old: Record<string, T>, entries: [string, T][]): Record<string, T> => {
    const kept = Object.entries(old).filter(([id]) => notRun.includes(id));
    return Object.fromEntries([...kept, ...entries].sort(([a], [b]) => (a < b ? -1 : 1)));
  };
  const failed = cases.filter(({ verdict }) => verdict === 'failed');
  const counted = cases.filter(({ verdict, iterations }) => verdict === 'passed' && iterations !== undefined);
  const baseline: Baseline = {
    format: 1,
    subject: subject.name,
    failures: merge(
      previous.failures,
      failed.map(({ id, message }) => [id, previous.failures[id] ?? message]),
    ),
    iterations: merge(
      previous.iterations,
      counted.map(({ id, iterations }) => [id, iterations!]),
    ),
  };
  writeAtomically(path, `${JSON.stringify(baseline, undefined, 2)}\n`);
  return baseline;
}
