// A slip is found though the solver hides its multiplier, and though it still reaches the optimum.
import { expect, test } from 'vitest';
import { check } from '../../../conformance/index.js';
import { subjectOf } from '../../support/conventions/subject.js';
import { accusations, blamedUpdates } from '../../support/conventions/verdicts.js';
import { FULL } from '../../support/helpers.js';

const gate = (style) => check(subjectOf(style), { filter: ['steps/probes', 'repeat/iterate'] });

/** Those that are `slow` take seconds, and wait for a full run. */
const CASES = [
  {
    habit: 'a random start',
    style: { kind: 'transport', shows: ['x'], start: 'random', history: true },
    term: 'multiplierInX',
    update: 'x-step',
  },
  {
    habit: 'a balanced penalty on transport',
    style: { kind: 'transport', shows: ['x', 'z'], schedule: 'balanced', history: true },
    term: 'zInMultiplier',
    update: 'multiplier',
  },
  {
    habit: 'a balanced penalty on the lasso',
    style: { shows: ['x', 'z'], schedule: 'balanced', history: true },
    term: 'memory',
    update: 'multiplier',
    slow: true,
  },
  {
    habit: 'an inverse penalty',
    style: { shows: ['x'], penalty: 'inverse' },
    term: 'memory',
    update: 'multiplier',
  },
  {
    habit: 'one update too many',
    style: { kind: 'transport', shows: ['x'], extraUpdates: 1 },
    term: 'multiplierInZ',
    update: 'z-step',
    slow: true,
  },
].filter(({ slow }) => FULL || !slow);

test.each(CASES)('beside $habit, a factor of 0.9 is measured', async ({ style, term, update }) => {
  const result = await gate({ ...style, coefficients: () => ({ [term]: 0.9 }) });
  expect(blamedUpdates(result)).toEqual([update]);
  expect(result.diagnoses[0].text).toContain('0.9·');
  expect(result.reading).not.toContain('its own penalty');
});

test.each(CASES)('with $habit and no slip, nothing is blamed', async ({ style }) => {
  expect(accusations(await gate(style))).toEqual([]);
});
