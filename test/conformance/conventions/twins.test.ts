// Where two readings give the same iterates, the gate does not settle for the first that it finds.
import { expect, test } from 'vitest';
import { check } from '../../../conformance/index.js';
import { subjectOf } from '../../support/conventions/subject.js';
import { accusations, blamedUpdates } from '../../support/conventions/verdicts.js';
import { FULL } from '../../support/helpers.js';

const gate = (style) => check(subjectOf(style), { filter: ['steps/probes', 'repeat/iterate'] });

const INEXACT = { xStep: 'iterative', history: true };

test('a wrong threshold beside an inexact x-step is laid on the z-step', async () => {
  const result = await gate({ ...INEXACT, coefficients: () => ({ threshold: 0.93 }) });
  expect(blamedUpdates(result)).toEqual(['z-step']);
  expect(result.diagnoses[0].text).toContain('0.93·lambda/penalty');
});

test.runIf(FULL)('with a scaled multiplier, that fault and a wrong x-step are both offered', async () => {
  const coefficients = (_, { penalty }) => ({ threshold: penalty });
  const result = await gate({ ...INEXACT, multiplier: 'scaled', coefficients });
  expect(blamedUpdates(result)).toEqual([]);
  expect(result.diagnoses[0].text).toMatch(/One of these holds.*x-step.*shrinks by lambda;/);
});

test('a short step of the multiplier, at a varying penalty, is a relaxation', async () => {
  const result = await gate({
    start: 'random',
    history: true,
    order: 'z-first',
    form: 'lagrangian',
    ownRelaxation: 0.8,
    penalty: 'doubled',
    schedule: 'balanced',
    extraUpdates: 1,
  });
  expect(accusations(result)).toEqual([]);
  expect(result.conventions).toMatchObject({ relaxation: 0.8, form: 'lagrangian', penalty: 'varying' });
});

test('a solver that inverts the penalty is not failed where that makes its steps vanish', async () => {
  // The penalty of this fixture is near 1e-12. At 1e12, a step from a start at 1 is lost in rounding.
  const subject = subjectOf({ start: 'ones', penalty: 'inverse' });
  const { cases } = await check(subject, { filter: ['answer/lasso-stress-tiny-data'] });
  expect(cases).toMatchObject([{ verdict: 'passed' }]);
});

test.runIf(FULL)('no update is called right if a later probe cannot be followed', async () => {
  // The first probes are tall. On a wide matrix this solver is the symmetric ADMM, which the gate does not model.
  const plain = subjectOf({ ownRelaxation: 1 });
  const symmetric = subjectOf({ ownRelaxation: 1, symmetricStep: 0.8 });
  const iterate = (problem, options, steps) =>
    (problem.A.length < problem.A[0].length ? symmetric : plain).iterate(problem, options, steps);
  const result = await check({ ...plain, iterate }, { filter: ['steps/probes', 'repeat/iterate'] });
  expect(result.reading).toBeDefined();
  expect(result.cases[0]).toMatchObject({ id: 'steps/probes/lasso', verdict: 'skipped' });
  expect(Object.values(result.updates)).not.toContain('right');
});
