import { afterAll, describe, expect } from 'vitest';
import { describeSolver } from '../../conformance/vitest.js';
import { scratch } from '../support/helpers.js';
import { BOTH, FIRST, SECOND } from '../support/solvers/adapter.js';
import { textbook } from '../support/solvers/index.js';

const file = scratch();

/** The state of each test in the suite that describeSolver declared. */
const statesIn = (suite) => suite.tasks[0].tasks.map(({ name, result }) => [name, result.state]);

describe('a correct solver', () => {
  describeSolver(textbook, { filter: BOTH });
  // eslint-disable-next-line no-empty-pattern -- vitest reads the first parameter for fixtures.
  afterAll(({}, suite) => {
    expect(statesIn(suite)).toEqual([
      [FIRST, 'pass'],
      [SECOND, 'pass'],
      ['the run as a whole passes', 'pass'],
    ]);
  });
});

describe('a solver with a known failure and a skip', () => {
  const solve = ({ b }) => (b.length === 1 ? { status: 'solved', x: [NaN] } : { skip: 'too tall' });
  const baseline = file('baseline.json', { format: 1, failures: { [FIRST]: 'known' }, iterations: {} });
  describeSolver({ name: 'flawed', problems: ['lasso'], solve }, { filter: BOTH, baseline });
  // eslint-disable-next-line no-empty-pattern -- vitest reads the first parameter for fixtures.
  afterAll(({}, suite) => {
    expect(statesIn(suite).map(([, state]) => state)).toEqual(['skip', 'skip', 'pass']);
  });
});
