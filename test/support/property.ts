import { relative } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { optionsFromEnvironment } from '../../properties/environment.js';

const { seed, effort = 1 } = optionsFromEnvironment(process.env);

/** A seeded property test whose failure prints the command that replays it. */
export function forAll(runs, ...arbitrariesAndPredicate) {
  const details = fc.check(fc.property(...arbitrariesAndPredicate), { seed, numRuns: runs * effort });
  if (!details.failed) return;
  const replay = `replay: ADMM_VERIFY_SEED=${seed} ADMM_VERIFY_EFFORT=${effort} npx vitest run ${relative('.', expect.getState().testPath)}`;
  throw new Error(`${fc.defaultReportMessage(details)}\n${replay}`, { cause: details.errorInstance });
}

/** Edits that overwrite, insert, delete and cut off bytes. `damage` applies them. */
export const edits = fc.array(
  fc.record({
    at: fc.nat(4000),
    removed: fc.constantFrom(0, 1, 1, 2, 9, Infinity),
    inserted: fc.oneof(
      fc.constantFrom(...',;\t \n\r"#-.e0[]{}:\\', '', 'NaN', '1e999', '99999999999', 'null', '__proto__'),
      fc.uint8Array({ maxLength: 3 }),
    ),
  }),
  { minLength: 1, maxLength: 4 },
);

export function damage(content, changes) {
  return changes.reduce((bytes, { at, removed, inserted }) => {
    const start = at % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, start), Buffer.from(inserted), bytes.subarray(start + removed)]);
  }, Buffer.from(content));
}
