// A valid ADMM passes, whatever its conventions.
import { describe, expect, test } from 'vitest';
import { growingPenalty } from '../../../conformance/causes/stopping.js';
import { check } from '../../../conformance/index.js';
import { ALL_VECTORS, subjectOf } from '../../support/conventions/subject.js';
import { ownTolerance, VALID } from '../../support/conventions/valid.js';
import { accusations } from '../../support/conventions/verdicts.js';
import { FULL } from '../../support/helpers.js';
import { sessionWith } from '../../support/sessions.js';

const filter = FULL ? undefined : ['steps/probes', 'repeat/', 'answer/*-shape-1x1'];

function expectPass(result) {
  expect(accusations(result)).toEqual([]);
  expect(result.cannotTell).toBeUndefined();
  expect(result.passed).toBe(true);
}

describe.each(Object.entries(VALID))('a solver that %s', (_, style) => {
  test('passes with all vectors shown', async () => {
    const result = await check(subjectOf({ ...style, shows: ALL_VECTORS }), { filter });
    expectPass(result);
    expect(result.updates).toEqual({ 'x-step': 'right', 'z-step': 'right', multiplier: 'right' });
  });

  const single = style.start === 'random' ? [] : ['z', ...(FULL ? ['x'] : [])];
  for (const name of single) {
    test(`passes with ${name} alone`, async () => {
      expectPass(await check(subjectOf({ ...style, shows: [name] }), { filter }));
    });
  }
});

describe.each([
  [{ order: 'z-first' }, { order: 'z-first' }],
  [{ start: 'correlations' }, { start: 'own' }],
  [{ multiplier: 'scaled' }, { multiplier: 'scaled' }],
  [{ schedule: 'balanced every tenth step' }, { penalty: 'varying' }],
])('an adapter that declares nothing, and has %j', (style, conventions) => {
  const steps = { filter: FULL ? undefined : ['steps/probes', 'steps/steps-lasso-3x2'] };
  const declaring = (declared) => subjectOf({ ...style, hello: { conventions: declared } });

  test('fails, is told what to paste, and passes once that is pasted', async () => {
    const result = await check(declaring(undefined), steps);
    expect(result.passed).toBe(false);
    expect(result.conventions).toEqual(conventions);
    expect(result.diagnoses.map(({ part }) => part)).toEqual(['convention']);
    expect(result.diagnoses[0].text).toMatch(/valid ADMM/);
    expect(result.diagnoses[0].text.replaceAll(' ', '')).toContain(JSON.stringify(conventions));
    expectPass(await check(declaring(result.conventions), steps));
  });

  test('fails if it declares another convention', async () => {
    const result = await check(declaring({ multiplier: 'negated' }), { filter: 'steps/probes' });
    expect(result.passed).toBe(false);
  });
});

test('a valid method that is not modelled is not accused, and its steps count as unchecked', async () => {
  const symmetric = subjectOf({ symmetricStep: 0.8, ownRelaxation: 1 });
  const result = await check(symmetric, { filter: ['steps/probes', 'repeat/iterate'] });
  expectPass(result);
  expect(result.updates).toEqual({
    'x-step': 'not checked',
    'z-step': 'not checked',
    multiplier: 'not checked',
  });
});

test.runIf(FULL)('an inexact x-step is not blamed when a far penalty is balanced away', async () => {
  const solver = subjectOf({
    shows: ['x', 'z'],
    start: 'ridge',
    history: true,
    order: 'z-first',
    ownRelaxation: 1,
    penalty: 'own',
    schedule: 'balanced',
    z: 'negated',
    xStep: 'iterative',
    fixed: ['penalty'],
  });
  expectPass(await check(solver, { filter: ['steps/probes', 'repeat/iterate'] }));
});

test('a slow run whose penalty grows to a cap is not said to freeze', async () => {
  const solver = subjectOf({
    kind: 'transport',
    ownRelaxation: 1,
    penalty: 'inverse',
    schedule: 'grows to a cap',
    costShare: 0.3,
    returns: 'x',
  });
  expectPass(await check(solver, { filter: ['convergence/', 'repeat/iterate'] }));
});

test.each([
  [990, false],
  [1010, true],
])(
  'a penalty that comes to rest at %d times its start is said to freeze the run: %s',
  async (growth, isSaid) => {
    const nextPenalty = (c, { count }) => (count <= 40 ? c * growth ** (1 / 40) : c);
    const cause = await growingPenalty(sessionWith(subjectOf({ nextPenalty, history: true })), 'lasso');
    expect(cause !== undefined).toBe(isSaid);
  },
);

test('a z that is measured from a point of its own is followed', async () => {
  const result = await check(subjectOf({ z: 'shifted', ...ownTolerance(1e-4, 1e-2) }), { filter });
  expectPass(result);
  expect(result.conventions).toMatchObject({ z: 'shifted' });
  expect(result.updates).toEqual({ 'x-step': 'right', 'z-step': 'right', multiplier: 'right' });
});

/** Those that are `slow` take seconds, and wait for a full run. */
const NEAR_MISSES = [
  {
    name: 'a varying penalty that cannot be fitted from a random start',
    style: {
      start: 'random',
      history: true,
      multiplier: 'negated',
      penalty: 'doubled',
      schedule: 'balanced',
    },
    filter: 'steps/steps-lasso-wide/',
  },
  {
    name: 'an inverse penalty that varies, on a stress fixture',
    style: { kind: 'transport', costShare: 0, penalty: 'inverse', schedule: 'balanced every tenth step' },
    filter: 'answer/transport-stress-huge-masses',
  },
  {
    name: 'an inverse penalty under a loose rule',
    style: {
      ...ownTolerance(1e-4, 1e-2),
      kind: 'transport',
      order: 'z-first',
      start: 'random',
      history: true,
      ownRelaxation: 1.5,
      costShare: 0,
      penalty: 'inverse',
      returns: 'x',
    },
    filter: 'convergence/',
  },
  {
    name: 'a hidden multiplier under a random start and a balanced penalty',
    style: {
      ...ownTolerance(1e-4, 1e-2),
      kind: 'transport',
      shows: ['x', 'z'],
      start: 'random',
      history: true,
      order: 'z-first',
      ownRelaxation: 0.8,
      schedule: 'balanced every tenth step',
      costShare: 0.3,
    },
    filter: 'repeat/iterate',
    slow: true,
  },
  {
    name: 'an iterative x-step under a balanced penalty and a loose rule',
    style: {
      ...ownTolerance(1e-4, 1e-2),
      multiplier: 'negated-scaled',
      penalty: 'doubled',
      schedule: 'balanced',
      z: 'negated',
      xStep: 'iterative',
    },
    filter: 'repeat/iterate',
    slow: true,
  },
  {
    name: 'a change of the penalty after an extra update',
    style: {
      order: 'z-first',
      multiplier: 'scaled',
      ownRelaxation: 1,
      schedule: 'balanced',
      extraUpdates: 1,
    },
    filter: 'steps/steps-lasso-3x2/admm-long',
  },
  {
    name: 'a history that is one step short',
    style: { history: true, extraUpdates: -1 },
    filter: 'law/follows-reference',
  },
  {
    name: 'an early stop by a loose rule on transport',
    style: {
      ...ownTolerance(1e-4, 1e-2),
      kind: 'transport',
      shows: ['x', 'z'],
      history: true,
      order: 'z-first',
      form: 'lagrangian',
      ownRelaxation: 0.8,
      schedule: 'balanced',
      z: 'shifted',
      costShare: 0,
      returns: 'x',
      extraUpdates: 1,
      countsFromZero: true,
    },
    filter: 'stopping/',
    slow: true,
  },
];

test.each(NEAR_MISSES.filter(({ slow }) => FULL || !slow))(
  '$name is not held against a solver',
  async ({ style, filter }) => {
    expectPass(await check(subjectOf(style), { filter: ['steps/probes', filter] }));
  },
);
