import {
  checkChoice,
  checkKeys,
  checkList,
  checkMatrix,
  checkNonNegative,
  checkPositive,
  checkRecord,
  checkVector,
  isList,
} from './checks.js';
import { InputError, show } from './errors.js';
import { checkLimit, LIMITS } from './limits.js';
import type { CatalogueFunction, FunctionSpec, Matrix, Vector } from './types.js';

const FIELDS = {
  l1: ['weight'],
  l2: ['weight'],
  quadratic: ['Q', 'q'],
  'least-squares': ['A', 'b'],
  huber: ['delta', 'weight'],
  box: ['lower', 'upper'],
  simplex: ['total', 'cost'],
  custom: [],
} as const;

type Box = Extract<CatalogueFunction, { kind: 'box' }>;

export function boundsAt({ lower = -Infinity, upper = Infinity }: Box, i: number): [number, number] {
  const pick = (bound: number | Vector): number => (isList(bound) ? bound[i] : bound) as number;
  return [pick(lower), pick(upper)];
}

/** The length of vector that the function's own data fixes, if any. */
export function dimensionOf<V, S>(spec: FunctionSpec<V, S>): number | undefined {
  switch (spec.kind) {
    case 'quadratic':
      return spec.Q.length;
    case 'least-squares':
      return spec.A[0].length;
    case 'box':
      return ([spec.lower, spec.upper].find(isList) as Vector | undefined)?.length;
    case 'simplex':
      return spec.cost?.length;
    default:
      return undefined;
  }
}

function checkBox(name: string, box: Box): void {
  const length = dimensionOf(box);
  for (const side of ['lower', 'upper'] as const) {
    if (isList(box[side])) checkList(`${name}.${side}`, box[side], length || undefined);
  }
  for (let i = 0; i < (length ?? 1); i++) {
    const [low, high] = boundsAt(box, i);
    const numeric = typeof low === 'number' && typeof high === 'number';
    if (!(numeric && low <= high && low < Infinity && high > -Infinity)) {
      const found = `${show(low)} and ${show(high)} at index ${i}`;
      throw new InputError('range', `${name} needs numbers with lower ≤ upper, got ${found}`);
    }
  }
}

/** Q is convex if Q + δI has a Cholesky factor, where δ allows for the rounding in a computed BᵀB. */
function checkConvex(name: string, Q: Matrix): void {
  const n = Q.length;
  const largest = Q.reduce((most, row, i) => Math.max(most, Math.abs(row[i])), 0);
  const slack = 16 * n * Number.EPSILON * largest + Number.MIN_VALUE;
  const factor: Float64Array[] = [];
  for (let i = 0; i < n; i++) {
    const row = (factor[i] = new Float64Array(i + 1));
    for (let j = 0; j <= i; j++) {
      if (Math.abs(Q[i][j] - Q[j][i]) > slack) {
        const found = `[${i}][${j}] = ${Q[i][j]} and [${j}][${i}] = ${Q[j][i]}`;
        throw new InputError('range', `${name} must be symmetric, got ${found}`);
      }
      let rest = Q[i][j];
      for (let k = 0; k < j; k++) rest -= row[k] * factor[j][k];
      row[j] = j < i ? rest / factor[j][j] : Math.sqrt(rest + slack);
    }
    if (!(row[i] > 0)) {
      throw new InputError('range', `${name} must be positive semidefinite; its first ${i + 1} rows are not`);
    }
  }
}

export function checkLeastSquares(prefix: string, { A, b }: { A: Matrix; b: Vector }): void {
  checkMatrix(`${prefix}A`, A);
  checkVector(`${prefix}b`, b, A.length);
  checkLimit(`the shorter side of ${prefix}A`, Math.min(A.length, A[0].length), LIMITS.factorSide);
}

export function validateFunction<V, S>(name: string, spec: FunctionSpec<V, S>): void {
  checkRecord(name, spec);
  checkChoice(`${name}.kind`, spec.kind, Object.keys(FIELDS));
  if (spec.kind !== 'custom') checkKeys(name, spec, ['kind', ...FIELDS[spec.kind]]);
  switch (spec.kind) {
    case 'l1':
    case 'l2':
      checkNonNegative(`${name}.weight`, spec.weight);
      break;
    case 'quadratic':
      checkVector(`${name}.q`, spec.q);
      checkMatrix(`${name}.Q`, spec.Q, spec.q.length, spec.q.length);
      checkConvex(`${name}.Q`, spec.Q);
      break;
    case 'least-squares':
      checkLeastSquares(`${name}.`, spec);
      break;
    case 'huber':
      checkPositive(`${name}.delta`, spec.delta);
      checkNonNegative(`${name}.weight`, spec.weight ?? 1);
      break;
    case 'box':
      checkBox(name, spec);
      break;
    case 'simplex':
      checkNonNegative(`${name}.total`, spec.total);
      if (spec.cost !== undefined) checkVector(`${name}.cost`, spec.cost);
      break;
    case 'custom':
      if (typeof spec.value !== 'function') {
        throw new InputError('shape', `${name}.value must be a function, got ${show(spec.value)}`);
      }
  }
}

export function checkHasProx<V, S>(name: string, spec: FunctionSpec<V, S>): void {
  if (spec.kind === 'custom' && typeof spec.prox !== 'function') {
    throw new InputError('shape', `${name}.prox must be a function, got ${show(spec.prox)}`);
  }
}

/** The arguments of a stand-alone proximal step. */
export function validateProx<V, S>(spec: FunctionSpec<V, S>, point: Vector, step: number): void {
  validateFunction('function', spec);
  checkHasProx('function', spec);
  checkVector('point', point, dimensionOf(spec));
  checkPositive('step', step);
}
