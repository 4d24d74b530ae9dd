// The gate catches every seeded fault that a subject can have, and names it.
import { expect, test } from 'vitest';
import { check } from '../../conformance/index.js';
import { groupFailures } from '../../conformance/result.js';
import { backendSolver } from '../../conformance/subjects/backend.js';
import { solve as solveByRoute } from '../../fast/index.js';
import { textbookBackend } from '../../properties/faults/textbook/solver.js';
import { faults } from '../../properties/index.js';
import { renderGate } from '../../reports/terminal.js';
import { FULL } from '../support/helpers.js';

const solverWith = (id) => backendSolver(faults.find((fault) => fault.id === id).build());
const causes = ({ diagnoses }) => diagnoses.map(({ part, text }) => `${part}: ${text}`);

/** The faults that are tried every day: one for each part that a cause can name, and each way to find one. */
const SAMPLE = {
  // Measured from the steps.
  'ridge-without-c': 'x-step',
  'z-step-sign': 'z-step',
  'multiplier-frozen': 'multiplier',
  'penalty-ignored': 'convention',
  'fits-intercept': 'problem',
  // Matched with a seeded fault.
  'anchor-reset': 'stopping',
  'plan-by-columns': 'answer',
  'maximises-cost': 'problem',
  // Seen in a repeated request.
  'state-leaks': 'unknown',
};
const inSubjects = faults.filter((fault) => fault.inSubjects && (FULL || fault.id in SAMPLE));

/**
 * The causes that are true of a fault, besides the one with its own id. The first entry that matches counts.
 * Faults that rewrite an update also leave the relaxation out of it, which is a second true cause.
 */
const TRUE_CAUSES = [
  [/^woodbury-factor/, /^x-step-curvature/],
  [/^x-step-(without-multiplier|undivided|sign)/, /^x-step-multiplier/],
  [/^z-step-(without-multiplier|undivided|sign)/, /^z-step-multiplier/],
  [/^(multiplier-overwritten|prox-in-place)/, /^multiplier-(kept|unrelaxed)/],
  // Basis pursuit has no weight, so another threshold is another penalty there.
  [/^threshold-(nu|times-c)/, /^(z-step-threshold|other-convention)/],
  [/^(threshold-|loss-|nu-)/, /^(z-step-threshold|other-problem)/],
  // Where f has no curvature, a factor on the matrix is the inverse factor on the right side.
  [/^ridge-without-c/, /^x-step-(matrix|right-side)/],
  [/^right-side-without-c/, /^x-step-(right-side|wrong)/],
  [/^factorisation-leaks/, /^x-step-wrong/],
  [/^(dual-step-|multiplier-frozen|relaxed-twice)/, /^multiplier-(step|unrelaxed)/],
  [/^stale-scaled-multiplier/, /^(multiplier-not-rescaled|other-convention)/],
  [/^stale-factorisation/, /^(x-step-|other-convention)/],
  [/^stale-z/, /^multiplier-(stale-z|step|unrelaxed)/],
  [/^(relaxation-ignored|z-first)/, /^other-(relaxation|convention)/],
  [/^(lagrangian|operator)-form/, /^other-form/],
  [/^relaxed-z-only/, /^multiplier-unrelaxed/],
  [/^relaxed-against-x/, /^relaxed-against-itself/],
  [/^(unrelaxed-shrink|jacobi)/, /^(step-unrelaxed|z-step-stale-x)/],
  [/^(penalty-|scaled-|negated-|x-and-z|one-step|cost-|single-precision)/, /^other-convention/],
  [/^inexact-x-step/, /^x-step-(gain|matrix|right-side)/],
  [/^(fits-intercept|normalises-columns)/, /^(centred|unit-columns|other-problem)/],
  [/^(primal|dual)-residual-only/, /^unsound-stop/],
  // The inner tolerance is a tenth of the outer one.
  [/^tolerance-ignored/, /^(ignored-options|loose-inner-tolerance)/],
];

function isTrueOf(fault, cause) {
  const [, others] = TRUE_CAUSES.find(([pattern]) => pattern.test(fault)) ?? [];
  return cause.split('|').includes(fault) || Boolean(others?.test(cause));
}

/** A description of failures or crashes claims no cause. */
const claimsCause = ({ id, part }) => id === 'state-leaks' || (part !== 'unknown' && part !== 'crash');

const SMALLEST_STEPS = 'steps/steps-lasso-3x2/admm-unit|steps/steps-lasso-3x2/admm-over';

/** Every day, a fault meets only a part of the gate; `npm run test:full` uses all of it. */
function everyDay(id) {
  if (id === 'anchor-reset') return [{ methods: ['gs-re'] }, 'steps/steps-lasso-3x2/|steps/steps-transport/'];
  if (id === 'maximises-cost') return [{ methods: ['admm'], problems: ['transport'] }, 'steps/*/admm-unit'];
  if (id === 'plan-by-columns') return [{ methods: ['admm'], problems: ['transport'] }, 'answer/*-shape'];
  return [{ methods: ['admm'], problems: ['lasso'] }, `${SMALLEST_STEPS}|repeat/`];
}

test('every fault is caught, none gets a wrong cause, and at least 80% are named', async () => {
  const missed = [];
  const unnamed = [];
  const misnamed = [];
  const parts = {};
  for (const fault of inSubjects) {
    const [declared, filter] = FULL ? [{}, []] : everyDay(fault.id);
    const { passed, diagnoses } = await check({ ...solverWith(fault.id), ...declared }, { filter });
    const claimed = diagnoses.filter(claimsCause).map(({ id }) => id);
    parts[fault.id] = diagnoses[0]?.part;
    if (passed) missed.push(fault.id);
    if (claimed.length === 0) unnamed.push(fault.id);
    misnamed.push(...claimed.filter((id) => !isTrueOf(fault.id, id)).map((id) => `${fault.id}: ${id}`));
  }
  console.log(`named ${inSubjects.length - unnamed.length} of ${inSubjects.length}; not ${unnamed}`);
  expect({ missed, misnamed }).toEqual({ missed: [], misnamed: [] });
  expect(parts).toMatchObject(SAMPLE);
  expect(unnamed.length).toBeLessThanOrEqual(0.2 * inSubjects.length);
});

test('the solver that they are seeded in passes', async () => {
  const filter = FULL ? [] : 'steps/steps-lasso-3x2/|steps/steps-transport/|repeat/|answer/transport*-shape';
  const declared = FULL ? {} : { methods: ['admm', 'gs-re'] };
  const result = await check({ ...backendSolver(textbookBackend('textbook')), ...declared }, { filter });
  expect(groupFailures(result)).toEqual([]);
});

test('a failure names the first wrong iteration and vector, in one group', async () => {
  const filter = FULL ? 'steps/' : 'steps/steps-lasso-3x2/';
  const solver = { ...solverWith('lagrangian-form'), methods: ['admm'], problems: ['lasso', 'transport'] };
  const result = await check(solver, { filter });
  expect(groupFailures(result)).toHaveLength(1);
  expect(renderGate(result)).toMatch(
    /relaxes in the other form[^]*steps-lasso-3x2\/admm-over\n.*iteration 1 .*z\[0\] is .*, expected/,
  );
});

test.runIf(FULL)('a drift that starts after step 50 is found at its first step', async () => {
  const late = await check(solverWith('late-drift'), { filter: 'steps/steps-lasso-3x2/admm-long' });
  expect(late.cases[0].mismatch).toMatchObject({ step: 51, vector: 'x' });
});

test('from answers alone it names a rescaled ν', async () => {
  const { solve } = solverWith('loss-over-rows');
  const result = await check({ name: 'closed', problems: ['lasso'], solve }, { filter: 'shape' });
  expect(causes(result)).toEqual([expect.stringMatching(/^problem: .*lambda·rows in place of lambda/)]);
});

test.each([
  ['1.07·lambda/penalty', (nu, c) => (1.07 * nu) / c],
  ['lambda/√penalty', (nu, c) => nu / Math.sqrt(c)],
])('it measures a threshold of %s, which no seeded fault has', async (formula, threshold) => {
  const solver = backendSolver(textbookBackend('odd', { threshold }));
  const result = await check(
    { ...solver, methods: ['admm'], problems: ['lasso'] },
    { filter: FULL ? 'steps/|prox/|shape' : SMALLEST_STEPS },
  );
  expect(causes(result)).toEqual([expect.stringContaining(`z-step: The z-step shrinks by ${formula};`)]);
});

test('a fault that shows in the steps and in the prox has one diagnosis', async () => {
  const solver = { ...solverWith('hard-threshold'), methods: ['admm'], problems: ['lasso'] };
  const { diagnoses } = await check(solver, { filter: 'steps/|prox/' });
  expect(diagnoses.map(({ id }) => id)).toEqual(['hard-threshold']);
});

test('right iterates and a tolerance of its own point to the stopping rule', async () => {
  const correct = backendSolver(textbookBackend('loose'));
  const solve = (problem, options) => correct.solve(problem, { ...options, tolerance: 0.03 });
  const result = await check(
    { ...correct, problems: ['lasso'], methods: ['admm'], solve },
    { filter: 'admm-unit|shape' },
  );
  expect(causes(result)).toEqual([expect.stringContaining('does not follow the given tolerance')]);
});

test('an exact solver that fails a stress fixture alone is not told that it ignores its options', async () => {
  const solve = (problem) => {
    const capped = problem.cost.map((row) => row.map((cost) => (cost > 1e15 ? 0 : cost)));
    return { status: 'solved', x: Array.from(solveByRoute({ ...problem, cost: capped }).x) };
  };
  const result = await check({ name: 'exact', problems: ['transport'], solve }, { filter: 'huge-cost-1e16' });
  expect(result.summary.failed).toBe(1);
  expect(result.diagnoses.map(({ part }) => part)).not.toContain('convention');
});

test('a shard that does not exist is refused', async () => {
  await expect(check(solverWith('threshold-nu'), { shard: [3, 2] })).rejects.toThrow('shard must be');
});

test.runIf(FULL).each([
  { fault: 'integer-costs', kind: 'transport', cause: 'integer-costs' },
  { fault: 'integer-costs', kind: 'sparse-transport', cause: 'integer-costs' },
  { fault: 'maximises-cost', kind: 'transport', cause: 'maximises-cost' },
  { fault: 'right-side-without-c', kind: 'transport', cause: 'x-step-right-side' },
  { fault: 'penalty-inverted', kind: 'sparse-transport', cause: 'other-convention' },
])('$fault on $kind gets its root cause and no other', async ({ fault, kind, cause }) => {
  const solver = { ...solverWith(fault), methods: ['admm'], problems: [kind] };
  const { diagnoses } = await check(solver, { filter: 'steps/|answer/' });
  expect(diagnoses.filter(claimsCause).map(({ id }) => id)).toEqual([cause]);
});

test.runIf(FULL)(
  'costs that are misread in a way that no seeded fault has are laid on no update',
  async () => {
    const problem = (given) => ({ ...given, cost: given.cost.toReversed() });
    const solver = backendSolver(textbookBackend('reads its costs upside down', { problem }));
    const result = await check(
      { ...solver, methods: ['admm'], problems: ['transport'] },
      { filter: 'steps/' },
    );
    expect(result.diagnoses.filter(claimsCause)).toEqual([]);
    expect(result.diagnoses[0].text).toContain('either the costs are misread, or');
  },
);
