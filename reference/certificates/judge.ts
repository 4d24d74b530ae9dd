// How far an answer is from a certified optimum. Nothing here rounds in float64.
import type { Decimal } from 'decimal.js';
import { edgesByNode, toNetwork, total } from '../../problem/network.js';
import { typicalCostGap } from '../../problem/scale.js';
import type { LassoProblem, StandardProblem, TransportProblem, Vector } from '../../problem/types.js';
import { Arithmetic, type Vec } from '../arithmetic.js';
import { toIntegers } from '../dyadic.js';
import { dot, larger, maxNorm, squaredNorm, sum } from '../linear-algebra.js';
import * as exact from './integers.js';

export const DEFAULT_ACCURACY = 1e-6;

export interface AnswerVerdict {
  passed: boolean;
  objective: number;
  /** |objective − optimum|, relative to the size of the optimum. */
  gap: number;
  /** The worst negative flow or missed mass, relative to the largest mass. Always 0 for lasso. */
  infeasibility: number;
}

interface Optimum {
  objective: string;
  x: string[];
}

interface Measured {
  objective: Decimal;
  /** Candidates for the size of the optimum; the first that is not 0 is used. */
  sizes: Vec;
  infeasibility: number;
}

const arithmetic = new Arithmetic();

function measureLasso({ A, b, nu }: LassoProblem, optimum: Optimum, answer: Vector): Measured {
  const support = Array.from(answer, (_, j) => j).filter((j) => answer[j] !== 0);
  const values = support.map((j) => answer[j]);
  const x = toIntegers([...values, -1]);
  const misfit = A.map((row, i) => {
    const data = toIntegers([...support.map((j) => row[j]), b[i]]);
    return arithmetic
      .of(`${exact.dot(data.integers, x.integers)}`)
      .div(`${data.denominator * x.denominator}`);
  });
  const weight = arithmetic.of(nu);
  const objective = squaredNorm(misfit)
    .div(2)
    .plus(weight.times(sum(arithmetic.vector(values.map(Math.abs)))));
  const best = arithmetic.of(optimum.objective);
  // At ν = 0 the optimum may be 0 or mere rounding: then a gap of 1e-6 means ‖Ax − b‖ = 1e-6‖b‖.
  const floor = nu === 0 ? squaredNorm(arithmetic.vector(b)).times('5e-7') : arithmetic.zero;
  // At b = 0 the only scale left is ν²/a², the objective of a coefficient of size ν/a².
  const largest = A.reduce(
    (most, row) => Array.from(row).reduce((m, a) => Math.max(m, Math.abs(a)), most),
    0,
  );
  return { objective, sizes: [larger(best, floor), weight.div(largest || 1).pow(2)], infeasibility: 0 };
}

function measureTransport(problem: TransportProblem, optimum: Optimum, answer: Vector): Measured {
  const { supply, demand, source, destination, cost } = toNetwork(problem);
  const [x, costs] = [arithmetic.vector(answer), arithmetic.vector(cost)];
  const missed = (nodeOfEdge: Int32Array, masses: Vector): Vec =>
    edgesByNode(nodeOfEdge, masses.length).map((edges, node) =>
      arithmetic.of(masses[node]).minus(sum(edges.map((e) => x[e]))),
    );
  const violation = maxNorm([
    ...missed(source, supply),
    ...missed(destination, demand),
    ...x.filter((v) => v.isNeg()),
  ]);
  const largestMass = maxNorm(arithmetic.vector([...Array.from(supply), ...Array.from(demand)]));
  // Costs of both signs can cancel, so the size of the optimum counts them without sign.
  const unsigned = dot(
    costs.map((value) => value.abs()),
    arithmetic.vector(optimum.x),
  );
  return {
    objective: dot(costs, x),
    sizes: [unsigned, arithmetic.of(typicalCostGap(problem)).times(total(supply) || 1)],
    infeasibility: violation.div(largestMass.isZero() ? 1 : largestMass).toNumber(),
  };
}

/** The answer must be finite and of the right length. */
export function judgeAnswer(
  problem: StandardProblem,
  optimum: Optimum,
  answer: Vector,
  accuracy: number,
): AnswerVerdict {
  const { objective, sizes, infeasibility } =
    problem.kind === 'lasso'
      ? measureLasso(problem, optimum, answer)
      : measureTransport(problem, optimum, answer);
  const size = sizes.find((candidate) => !candidate.isZero()) ?? arithmetic.one;
  const gap = arithmetic.of(optimum.objective).minus(objective).abs().div(size).toNumber();
  return {
    passed: gap <= accuracy && infeasibility <= accuracy,
    objective: objective.toNumber(),
    gap,
    infeasibility,
  };
}
