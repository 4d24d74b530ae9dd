// Random combinations of conventions are never accused, and a random slip in one is found and placed.
import { expect, test } from 'vitest';
import { check } from '../../../conformance/index.js';
import { Random } from '../../../problem/random.js';
import { optionsFromEnvironment } from '../../../properties/environment.js';
import { drawFaulty, drawValid } from '../../support/conventions/draw.js';
import { never, subjectOf } from '../../support/conventions/subject.js';
import { accusations, blamedUpdates } from '../../support/conventions/verdicts.js';
import { expectClose, FULL, TRANSPORT } from '../../support/helpers.js';
import { printTally } from '../../support/tally.js';

const { seed, effort = 1 } = optionsFromEnvironment(process.env);
const REPLAY = `replay: ADMM_VERIFY_SEED=${seed} ADMM_VERIFY_EFFORT=${effort} npx vitest run test/conformance/conventions/drawn.test.ts${FULL ? ' --mode full' : ''}`;

/** In a full run, one valid solver in so many gets the whole gate, and the rest the step analysis. */
const WHOLE_GATE_EVERY = 20;

/** The repeats give a verdict even where the steps cannot be followed. */
const PROBES = ['steps/probes', 'repeat/iterate'];

async function gateDraws(count, draw, filterOf) {
  const random = new Random(seed);
  const trials = [];
  for (let index = 0; index < count * effort; index++) {
    const style = draw(random.integer(0, 2 ** 31 - 1));
    trials.push({ style, result: await check(subjectOf(style), { filter: filterOf(index) }) });
  }
  return trials;
}

const describeTrial = ({ style, result }) =>
  `${JSON.stringify(style)}: ${accusations(result)[0] ?? 'no failure'}`;

function nameOf({ style, result }) {
  const blamed = blamedUpdates(result);
  if (blamed.some((update) => update !== style.slip?.update)) return 'with a correct update blamed';
  if (blamed.length > 0) return 'with the faulty update named';
  if (accusations(result).length > 0) return 'failed with no update named';
  if (!result.passed) return 'without a verdict';
  const isFollowed = result.cases.some(({ id, verdict }) => id.startsWith('steps/') && verdict === 'passed');
  return isFollowed ? 'passed with their steps followed' : 'passed with their steps not checked';
}

/** Optima in closed form. The lasso's columns are not orthogonal, and both its coefficients are positive. */
const SOLVED = {
  lasso: {
    problem: {
      kind: 'lasso',
      A: [
        [1, 1],
        [0, 1],
        [0, 0],
      ],
      b: [5, 2, 1],
      nu: 1,
    },
    x: [2, 2],
  },
  transport: { problem: TRANSPORT, x: [1, 1, 0, 1] },
};

test('the solvers that are drawn as valid reach the optimum', () => {
  const options = { penalty: 0.7, relaxation: 1.3, tolerance: 0, maxIterations: 2000 };
  for (let number = 0; number < (FULL ? 500 : 10); number++) {
    const style = drawValid(number);
    const { problem, x } = SOLVED[style.kind];
    expectClose(subjectOf({ ...style, rule: never }).solve(problem, options).x, x, 1e-9);
  }
});

test('no valid combination of conventions is accused', async () => {
  const filterOf = (index) => (FULL && index % WHOLE_GATE_EVERY === 0 ? undefined : PROBES);
  // Conventions that are stacked take seconds to find, so every day has one draw.
  const trials = await gateDraws(FULL ? 500 : 1, drawValid, filterOf);
  printTally('valid solvers', trials, nameOf);
  const accused = trials.filter(({ result }) => accusations(result).length > 0);
  expect(accused.map(describeTrial), REPLAY).toEqual([]);
  // "I cannot tell" is no accusation, but it is no answer to a solver that shows everything.
  // The exception is an inexact x-step in a run that is cut short, which a wrong one would resemble.
  const isTelling = ({ shows, xStep, stopsEarly }) =>
    shows.includes('multiplier') && (xStep === 'exact' || !stopsEarly);
  const undecided = trials.filter(({ style, result }) => isTelling(style) && !result.passed);
  expect(undecided.map(describeTrial), REPLAY).toEqual([]);
});

test('a changed coefficient is caught, and is never laid on another update', async () => {
  const trials = await gateDraws(FULL ? 200 : 4, drawFaulty, () => PROBES);
  printTally('faulty solvers', trials, nameOf);
  const missed = trials.filter(({ result }) => result.summary.failed === 0);
  const misplaced = trials.filter(({ style, result }) =>
    blamedUpdates(result).some((update) => update !== style.slip.update),
  );
  const unplaced = trials.filter(({ style, result }) => !blamedUpdates(result).includes(style.slip.update));
  expect.soft(missed.map(describeTrial), `missed; ${REPLAY}`).toEqual([]);
  expect.soft(misplaced.map(describeTrial), `misplaced; ${REPLAY}`).toEqual([]);
  // Nine in ten must be placed. The everyday four may have one that is not.
  expect(unplaced.length, [...unplaced.map(describeTrial), REPLAY].join('\n')).toBeLessThanOrEqual(
    Math.ceil(trials.length / 10),
  );
});
