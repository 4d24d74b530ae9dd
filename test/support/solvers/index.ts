// Correct solvers, written in as many different ways as possible. The gate must pass them all.
import * as parts from './parts.js';
import { adaptive, douglasRachford, multipliers, scaledMultiplier, unscaled } from './recursions.js';

const { byBisection, byMichelot, bySorting, cholesky, smallerSide, spectral, woodbury } = parts;
const { boydRule, KINDS, maxNormRule, operations, paperRule, proxWith, twoNormRule } = parts;

const ADMM = { problems: KINDS, methods: ['admm'], forms: ['operator'] };
const COMPLETE = {
  ...ADMM,
  forms: ['operator', 'lagrangian'],
  functions: ['l1', 'simplex'],
  warmStart: true,
};

export const textbook = {
  name: 'Cholesky, unscaled multiplier, sorting',
  ...COMPLETE,
  ...operations(unscaled(cholesky, bySorting), maxNormRule),
  prox: proxWith(bySorting),
};

/** A function that cannot be opened: its iterate is its answer under an iteration limit. */
function closed(name, vector, rule) {
  const { solve } = operations(scaledMultiplier(smallerSide, byMichelot), rule);
  const iterate = (problem, options) => ({ [vector]: solve(problem, options).x });
  return { name, ...ADMM, solve, iterate };
}

function* coordinateDescent({ A, b, nu }) {
  const columns = parts.transpose(A);
  const [z, residual] = [columns.map(() => 0), [...b]];
  for (;;) {
    columns.forEach((column, j) => {
      const weight = parts.dot(column, column);
      if (weight === 0) return;
      const [next] = parts.shrink([z[j] + parts.dot(column, residual) / weight], nu / weight);
      column.forEach((t, i) => (residual[i] -= t * (next - z[j])));
      z[j] = next;
    });
    yield { z };
  }
}

export const CORRECT = [
  textbook,
  {
    name: 'Woodbury, scaled multiplier, Michelot, the rule of Boyd et al.',
    ...COMPLETE,
    forms: ['operator'],
    ...operations(scaledMultiplier(woodbury, byMichelot), boydRule),
    prox: proxWith(byMichelot),
  },
  {
    name: 'eigenvectors, Lagrangian form only, bisection',
    ...COMPLETE,
    forms: ['lagrangian'],
    ...operations(unscaled(spectral, byBisection), twoNormRule),
    prox: proxWith(byBisection),
  },
  { name: 'Douglas-Rachford', ...ADMM, ...operations(douglasRachford(smallerSide, bySorting), paperRule) },
  closed('closed, stops by (5.14), shows z', 'z', paperRule),
  closed('closed, stops by residuals, shows z as x', 'x', boydRule),
  {
    name: 'adaptive penalty, answers only',
    problems: KINDS,
    solve: operations(adaptive(smallerSide, bySorting), maxNormRule).solve,
  },
  { name: 'coordinate descent', problems: ['lasso'], solve: operations(coordinateDescent, paperRule).solve },
  {
    name: 'all five methods',
    ...COMPLETE,
    methods: ['admm', 'gs-re', 'dqa-re', 'gs', 'dqa'],
    options: ['sigma', 'tau', 'anchor', 'maxInnerIterations'],
    ...operations(
      (problem, options) =>
        (options.method === 'admm' ? unscaled : multipliers)(smallerSide, byMichelot)(problem, options),
      paperRule,
    ),
  },
];

/** Stores its vectors in single precision, and stops once they no longer move in it. */
export const float32 = {
  name: 'float32',
  ...COMPLETE,
  ...operations(unscaled(smallerSide, bySorting, Math.fround), ({ x, z, multiplier, dual }, tolerance) => {
    const floor = 2 ** -21;
    return (
      parts.largest(parts.minus(x, z)) <= Math.max(tolerance, floor * parts.largest(z)) &&
      parts.largest(dual) <= Math.max(tolerance, floor * parts.largest(multiplier))
    );
  }),
  prox: (f, point, step) => ({ x: proxWith(bySorting)(f, point.map(Math.fround), step).x.map(Math.fround) }),
};
