import { resolve } from 'node:path';

/** The command for mock.mjs with a habit. */
export const mock = (...args) => [process.execPath, resolve('test/support/solvers/mock.mjs'), ...args];

/** The two cases that the mock can solve, in the order they run. A bad habit shows in the first. */
export const [FIRST, SECOND] = ['answer/lasso-shape-1x1', 'answer/lasso-shape-one-column'];
export const BOTH = `${FIRST}|${SECOND}`;
