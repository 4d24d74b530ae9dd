// Defaults for the options that must follow the data's scale.
import { toNetwork, total } from './network.js';
import type {
  FunctionSpec,
  GeneralProblem,
  LassoProblem,
  Matrix,
  Problem,
  TransportProblem,
  Vector,
} from './types.js';
import { boundsAt, dimensionOf } from './validate-function.js';

export interface Defaults {
  penalty: number;
  /** For ‖Mx − z‖∞, in the units of z. */
  primalTolerance: number;
  /** For subgradients, in the units of the multiplier. */
  dualTolerance: number;
}

/** With tolerances this far below the data's scale, the objective is right to well within 1e-6. */
const RELATIVE_TOLERANCE = 1e-8;

function firstPositive(...candidates: (number | undefined)[]): number {
  return candidates.find((value) => value !== undefined && value > 0 && value < Infinity) ?? 1;
}

export function largestMagnitude(values: Vector): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** Adds weight·row to `sum`, and returns ‖row‖². One small function warms up faster than nested loops do. */
function addRow(row: Vector, weight: number, sum: Float64Array): number {
  let squares = 0;
  for (let j = 0; j < row.length; j++) {
    sum[j] += row[j] * weight;
    squares += row[j] * row[j];
  }
  return squares;
}

/** The mean squared column norm, and ‖Aᵀb‖∞. */
function sizesOfFit(A: Matrix, b?: Vector): { curvature: number; slope: number } {
  const correlation = new Float64Array(A[0].length);
  const squares = A.reduce((sum, row, i) => sum + addRow(row, b?.[i] ?? 0, correlation), 0);
  return { curvature: squares / correlation.length, slope: largestMagnitude(correlation) };
}

/** ‖Aᵀb‖∞, the smallest ν at which x = 0 solves the lasso. */
export function criticalNu(A: Matrix, b: Vector): number {
  return sizesOfFit(A, b).slope;
}

function lassoDefaults({ A, b, nu }: LassoProblem): Defaults {
  const { curvature, slope } = sizesOfFit(A, b);
  const critical = firstPositive(slope, nu);
  // At the paper's ν, c is three times the mean squared column norm: near the best on all six microarrays.
  // A smaller ν means a larger, worse conditioned support, which a smaller c suits.
  const ratio = Math.min(1, Math.max(nu / critical, 1e-4));
  const penalty = firstPositive(curvature) * Math.sqrt(10 * ratio) * 3;
  // (5.14) compares gradients with ν, so ε is 1e-6 at the paper's ν and shrinks with it.
  const dualTolerance = 1e-6 * critical * Math.min(1, 10 * ratio);
  return { penalty, dualTolerance, primalTolerance: dualTolerance / penalty };
}

/** The lower quartile of the cost above each source's cheapest: blind to offsets and to huge costs. */
export function typicalCostGap(problem: TransportProblem): number {
  const { source, cost, supply } = toNetwork(problem);
  const cheapest = new Float64Array(supply.length).fill(Infinity);
  for (let e = 0; e < cost.length; e++) cheapest[source[e]] = Math.min(cheapest[source[e]], cost[e]);
  // A difference at the rounding level of the costs themselves is a tie.
  const gaps = cost
    .map((value, e) => value - cheapest[source[e]])
    .filter((gap, e) => gap > 64 * Number.EPSILON * Math.abs(cost[e]))
    .sort();
  return firstPositive(gaps[gaps.length >> 2], largestMagnitude(cost));
}

function transportDefaults(problem: TransportProblem): Defaults {
  const mass = firstPositive(total(problem.supply) / Math.max(problem.supply.length, problem.demand.length));
  return fromUnits(mass, typicalCostGap(problem));
}

function fromUnits(length: number, slope: number): Defaults {
  return {
    penalty: slope / length,
    primalTolerance: RELATIVE_TOLERANCE * length,
    dualTolerance: RELATIVE_TOLERANCE * slope,
  };
}

/** Typical sizes of a function's argument, gradient and Hessian, as far as its data shows them. */
function sizesOf<V, S>(spec: FunctionSpec<V, S>): { length?: number; slope?: number; curvature?: number } {
  switch (spec.kind) {
    case 'l1':
    case 'l2':
      return { slope: spec.weight };
    case 'quadratic': {
      const curvature = total(spec.Q.map((row, i) => row[i])) / spec.Q.length;
      return { curvature, slope: largestMagnitude(spec.q), length: largestMagnitude(spec.q) / curvature };
    }
    case 'least-squares': {
      const { curvature, slope } = sizesOfFit(spec.A, spec.b);
      return { curvature, slope, length: slope / curvature };
    }
    case 'huber':
      return { curvature: spec.weight ?? 1, length: spec.delta };
    case 'box': {
      const bounds = Array.from({ length: dimensionOf(spec) ?? 1 }, (_, i) => boundsAt(spec, i)).flat();
      return { length: largestMagnitude(bounds.filter(Number.isFinite)) };
    }
    case 'simplex':
      return { length: spec.total, slope: largestMagnitude(spec.cost ?? []) };
    case 'custom':
      return {};
  }
}

function generalDefaults<V, S>(problem: GeneralProblem<V, S>): Defaults {
  const [f, g] = [sizesOf(problem.f), sizesOf(problem.g)];
  // M changes the units: z is `gain` times x.
  const gain = problem.M ? Math.sqrt(firstPositive(sizesOfFit(problem.M).curvature)) : 1;
  const length = firstPositive((f.length ?? 0) * gain, g.length);
  const curvatureSlope = (curvature = 0): number => curvature * length;
  const slope = firstPositive(
    curvatureSlope(f.curvature) / gain ** 2,
    curvatureSlope(g.curvature),
    (f.slope ?? 0) / gain,
    g.slope,
    length,
  );
  const defaults = fromUnits(length, slope);
  return { ...defaults, dualTolerance: defaults.dualTolerance * gain };
}

export function defaultsFor<V, S>(problem: Problem<V, S>): Defaults {
  if (problem.kind === 'lasso') return lassoDefaults(problem);
  return problem.kind === 'general' ? generalDefaults(problem) : transportDefaults(problem);
}
