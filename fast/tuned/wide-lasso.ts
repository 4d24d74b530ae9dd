import type { LassoProblem } from '../../problem/types.js';
import type { Splitting, State } from '../splitting.js';
import { HeapVectors, MAX_VECTORS, offsetOf } from './heap-vectors.js';
import { Lasso } from './portable/implicit.js';
import { BUCKETS, Screen } from './portable/screen.js';
import type { StoredMatrix } from './stored-matrix.js';

/** Lasso with p < n, on the implicit vectors of portable/implicit.ts. */
export class WideLasso extends HeapVectors implements Splitting {
  private readonly record: number;
  private readonly nu: number;

  static doubles(p: number, n: number): number {
    return (MAX_VECTORS + 4) * (2 * p + n) + BUCKETS + 64;
  }

  constructor(
    { b, nu }: LassoProblem,
    private readonly matrix: StoredMatrix,
  ) {
    const { heap, height: p, count: n, trace } = matrix;
    super(heap, 2 * p + n, 2 * p);
    this.nu = nu;
    const screen = heap.record<Screen>({
      [Screen.Matrix]: matrix.record,
      [Screen.Centre]: heap.realArray(p),
      [Screen.Correlation]: heap.realArray(n),
      [Screen.Order]: heap.intArray(n),
      [Screen.BucketOf]: heap.intArray(n),
      [Screen.Ends]: heap.intArray(BUCKETS),
      // The buckets span the distance at which a typical uncorrelated column could enter.
      [Screen.Density]: heap.realArray(1, [nu > 0 ? (BUCKETS * Math.sqrt(trace / n)) / nu : 0]),
      [Screen.Radius]: heap.realArray(1),
      // So that the first step sets a centre.
      [Screen.Wasted]: n,
    });
    this.record = heap.record<Lasso>({
      [Lasso.Matrix]: matrix.record,
      [Lasso.Vectors]: this.pool,
      [Lasso.Screening]: screen,
      [Lasso.P]: p,
      [Lasso.B]: heap.realArray(p, b),
      [Lasso.SlotOf]: heap.intArray(n),
      [Lasso.ColumnAt]: heap.intArray(2 * p + n),
      [Lasso.Largest]: 0,
      [Lasso.Violator]: 0,
      [Lasso.Steps]: 0,
    });
  }

  /** No vector is `held` here: a column's slot is freed only when it is zero in all. */
  override xVector(values: ArrayLike<number> = []): Float64Array {
    const vector = super.xVector();
    let count = 0;
    for (let j = 0; j < values.length; j++) {
      if (values[j] === 0) continue;
      this.matrix.chosen[count] = j;
      this.matrix.weights[count++] = values[j];
    }
    this.kernels.assignSparse(this.record, count, offsetOf(vector));
    this.xLength = this.zLength = this.kernels.liveLength(this.record);
    return vector;
  }

  unpack(vector: Float64Array): number[] {
    this.kernels.expand(this.record, offsetOf(vector));
    return Array.from(this.matrix.result);
  }

  xStep(target: Float64Array, multiplier: Float64Array, c: number, out: Float64Array): void {
    this.kernels.lassoXStep(this.record, offsetOf(target), offsetOf(multiplier), c, offsetOf(out));
  }

  zStep(target: Float64Array, multiplier: Float64Array, c: number, out: Float64Array): void {
    this.xLength = this.zLength = this.kernels.lassoZStep(
      this.record,
      offsetOf(target),
      offsetOf(multiplier),
      c,
      offsetOf(out),
      this.nu,
    );
  }

  dot(a: Float64Array, b: Float64Array): number {
    return this.kernels.implicitDot(this.record, offsetOf(a), offsetOf(b));
  }

  maxNorm(v: Float64Array, cutoff: number): number {
    return this.kernels.implicitMaxNorm(this.record, offsetOf(v), cutoff);
  }

  residual({ z }: State, cutoff: number): number {
    return this.kernels.lassoResidual(this.record, offsetOf(z), this.nu, cutoff);
  }

  /** b − Az, which `residual` leaves behind. */
  private misfit(state: State): Float64Array {
    this.residual(state, -1);
    return this.matrix.vector;
  }

  objective(state: State): number {
    const size = state.z
      .subarray(2 * this.matrix.height, this.zLength)
      .reduce((sum, value) => sum + Math.abs(value), 0);
    return this.misfit(state).reduce((sum, value) => sum + value * value, 0) / 2 + this.nu * size;
  }

  acceptStart(state: State, tolerance: number): boolean {
    if (!(this.residual(state, tolerance) <= tolerance)) return false;
    state.multiplier.fill(0).set(this.misfit(state));
    return true;
  }
}
