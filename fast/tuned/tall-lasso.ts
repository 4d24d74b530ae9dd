import type { LassoProblem } from '../../problem/types.js';
import { worstStationarityError } from '../plain/lasso.js';
import { PlainVectors } from '../plain/vectors.js';
import type { Splitting, State } from '../splitting.js';
import { combine, softThreshold } from '../vectors.js';
import { Columns } from './portable/columns.js';
import type { StoredMatrix } from './stored-matrix.js';

/** Lasso with p ≥ n, on AᵀA alone: a step costs n², however many rows there are. */
export class TallLasso extends PlainVectors implements Splitting {
  private readonly Atb: Float64Array;
  private readonly correlation: Float64Array;

  /** The columns of `rows` are the rows of A. */
  constructor(
    private readonly problem: LassoProblem,
    private readonly rows: StoredMatrix,
  ) {
    super(rows.height);
    for (let i = 0; i < rows.count; i++) rows.chosen[i] = i;
    rows.weights.set(problem.b);
    rows.heap.kernels.combineChosen(rows.record, Columns.Data, rows.count);
    this.Atb = rows.result.slice(0, rows.height);
    this.correlation = new Float64Array(rows.height);
  }

  /** Aᵀ(b − Az), from the nonzeros of z. */
  private correlate(z: Float64Array): Float64Array {
    const { rows } = this;
    let count = 0;
    for (let j = 0; j < z.length; j++) {
      if (z[j] === 0) continue;
      rows.chosen[count] = j;
      rows.weights[count++] = z[j];
    }
    rows.heap.kernels.combineChosen(rows.record, Columns.Gram, count);
    combine(z.length, 1, this.Atb, -1, rows.result, this.correlation);
    return this.correlation;
  }

  /** (5.12) as x = z + (AᵀA + cI)⁻¹(Aᵀ(b − Az) − λ). The bracket ends at 0, so the inverse's rounding cannot bias the limit. */
  xStep(target: Float64Array, multiplier: Float64Array, c: number, out: Float64Array): void {
    const { rows, xLength } = this;
    combine(xLength, 1, this.correlate(target), -1, multiplier, rows.vector);
    rows.heap.kernels.applyInverse(rows.record, c);
    combine(xLength, 1, target, 1, rows.result, out);
  }

  zStep(target: Float64Array, multiplier: Float64Array, c: number, out: Float64Array): void {
    const { nu } = this.problem;
    for (let j = 0; j < out.length; j++) out[j] = softThreshold(target[j] + multiplier[j] / c, nu / c);
  }

  residual({ z }: State): number {
    return worstStationarityError(this.correlate(z), z, this.problem.nu);
  }

  objective({ z }: State): number {
    const { rows, problem } = this;
    rows.vector.set(z);
    rows.heap.kernels.dotAll(rows.record);
    let squares = 0;
    for (let i = 0; i < rows.count; i++) squares += (rows.result[i] - problem.b[i]) ** 2;
    return squares / 2 + problem.nu * z.reduce((sum, value) => sum + Math.abs(value), 0);
  }

  acceptStart(state: State, tolerance: number): boolean {
    if (!(this.residual(state) <= tolerance)) return false;
    state.multiplier.set(this.correlation);
    return true;
  }
}
