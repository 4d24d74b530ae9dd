import {
  checkChoice,
  checkCount,
  checkList,
  checkMatrix,
  checkNonNegative,
  checkRange,
  checkRecord,
  checkVector,
} from './checks.js';
import { InputError, show } from './errors.js';
import { checkLimit, LIMITS } from './limits.js';
import { massTolerance, total } from './network.js';
import type { GeneralProblem, Problem, StandardProblem, TransportProblem, Vector } from './types.js';
import { checkHasProx, checkLeastSquares, dimensionOf, validateFunction } from './validate-function.js';

export const STANDARD_KINDS = ['lasso', 'transport', 'sparse-transport'] as const;

interface Dimensions {
  /** The length of x. */
  n: number;
  /** The length of z and of the multiplier. */
  m: number;
}

export function dimensions<V, S>(problem: Problem<V, S>): Dimensions {
  const square = (n: number): Dimensions => ({ n, m: n });
  switch (problem.kind) {
    case 'lasso':
      return square(problem.A[0].length);
    case 'transport':
      return square(problem.supply.length * problem.demand.length);
    case 'sparse-transport':
      return square(problem.edges.length);
    case 'general':
      if (problem.M) return { n: problem.M[0].length, m: problem.M.length };
      return square(problem.dimension ?? dimensionOf(problem.f) ?? dimensionOf(problem.g) ?? 0);
  }
}

export function isTransport<V, S>(problem: Problem<V, S>): problem is TransportProblem {
  return problem.kind === 'transport' || problem.kind === 'sparse-transport';
}

export function hasMatrix<V, S>(problem: Problem<V, S>): boolean {
  return problem.kind === 'general' && problem.M !== undefined;
}

function checkMasses(name: string, masses: Vector): void {
  checkVector(name, masses);
  for (let i = 0; i < masses.length; i++) checkNonNegative(`${name}[${i}]`, masses[i]);
}

function checkNode(name: string, node: number, count: number): void {
  checkRange(name, node, `a node from 0 to ${count - 1}`, (x) => Number.isInteger(x) && x >= 0 && x < count);
}

function validateTransport(problem: TransportProblem): void {
  const { supply, demand } = problem;
  checkMasses('supply', supply);
  checkMasses('demand', demand);
  if (problem.kind === 'transport') {
    checkMatrix('cost', problem.cost, supply.length, demand.length);
  } else {
    checkList('edges', problem.edges, problem.edges?.length);
    for (const [e, edge] of problem.edges.entries()) {
      checkVector(`edges[${e}]`, edge, 3);
      checkNode(`the source of edges[${e}]`, edge[0], supply.length);
      checkNode(`the destination of edges[${e}]`, edge[1], demand.length);
    }
  }
  const [supplied, demanded] = [total(supply), total(demand)];
  if (!(Math.abs(supplied - demanded) <= massTolerance(problem))) {
    throw new InputError(
      'unbalanced',
      `supply totals ${supplied} but demand totals ${demanded}; a dummy node can take up the difference`,
    );
  }
}

function validateGeneral<V, S>(problem: GeneralProblem<V, S>): void {
  const { f, g, M, dimension, xStep } = problem;
  if (M === undefined && 'm' in problem)
    throw new InputError('shape', 'the problem has a field m; the matrix is M');
  validateFunction('f', f);
  validateFunction('g', g);
  if (M !== undefined) checkMatrix('M', M);
  if (dimension !== undefined) checkLimit('dimension', checkCount('dimension', dimension), LIMITS.dimension);
  const { n, m } = dimensions(problem);
  if (n === 0) throw new InputError('shape', 'neither f nor g shows the length of x: give dimension');
  for (const [name, found, needed] of [
    ['f', dimensionOf(f), n],
    ['g', dimensionOf(g), m],
    ['dimension', dimension, n],
  ] as const) {
    if (found !== undefined && found !== needed) {
      throw new InputError('shape', `${name} is for vectors of length ${found}, but must be for ${needed}`);
    }
  }
  checkHasProx('g', g);
  if (xStep !== undefined) {
    if (typeof xStep !== 'function')
      throw new InputError('shape', `xStep must be a function, got ${show(xStep)}`);
  } else if (M === undefined) {
    checkHasProx('f', f);
  } else if (f.kind === 'quadratic' || f.kind === 'least-squares') {
    checkLimit('the number of columns of M', n, LIMITS.factorSide);
  } else {
    throw new InputError(
      'shape',
      `with M, f must be quadratic or least-squares, not ${f.kind}, or give xStep`,
    );
  }
}

export function validateProblem<V, S>(problem: Problem<V, S>): void {
  checkRecord('the problem', problem);
  checkChoice('kind', problem.kind, [...STANDARD_KINDS, 'general']);
  if (problem.kind === 'lasso') {
    checkLeastSquares('', problem);
    checkNonNegative('nu', problem.nu);
  } else if (problem.kind === 'general') {
    validateGeneral(problem);
  } else {
    validateTransport(problem);
  }
}

export function validateStandardProblem<V, S>(problem: Problem<V, S>): asserts problem is StandardProblem {
  checkRecord('the problem', problem);
  checkChoice('kind', problem.kind, STANDARD_KINDS);
  validateProblem(problem);
}
