import { copy, dot, maxNorm, scaledDifference } from '../vectors.js';
import type { Columns } from './columns.js';
import { VectorPool } from './vector-pool.js';

/**
 * Vectors of length n for a wide A, each held as Aᵀu + e with a sparse e. The layout is u, then Ae,
 * then the entries of e in slots that all vectors share. Each part is linear in the vector, so the
 * methods' linear combinations need not know of it.
 */
export class ImplicitVectors {
  /** The index in a vector of column j's entry of e, or 0 if it has no slot. */
  protected readonly slotOf: Int32Array;
  protected readonly columnAt: Int32Array;
  protected readonly p: number;
  xLength: number;
  zLength: number;

  private readonly pool: VectorPool;
  /** The column that was largest last time, and most likely still is. */
  private largest = 0;

  constructor(protected readonly columns: Columns) {
    this.p = columns.height;
    this.xLength = this.zLength = 2 * this.p;
    this.slotOf = new Int32Array(columns.count);
    this.columnAt = new Int32Array(2 * this.p + columns.count);
    this.pool = new VectorPool(this.columnAt.length);
  }

  xVector(values?: ArrayLike<number>): Float64Array {
    const vector = this.pool.create();
    if (!values) return vector;
    let count = 0;
    for (let j = 0; j < values.length; j++) {
      if (values[j] === 0) continue;
      this.columns.chosen[count] = j;
      this.columns.weights[count++] = values[j];
    }
    this.assignSparse(count, vector);
    return vector;
  }

  zVector(values?: ArrayLike<number>): Float64Array {
    return this.xVector(values);
  }

  /** Sets e and Ae, which must be zero so far, from the first `count` chosen columns and weights. */
  protected assignSparse(count: number, out: Float64Array): void {
    const { columns, slotOf, p } = this;
    const { chosen, weights, result } = columns;
    for (let k = 0; k < count; k++) {
      const j = chosen[k];
      if (slotOf[j] === 0) {
        this.columnAt[(slotOf[j] = this.zLength)] = j;
        this.xLength = ++this.zLength;
      }
      out[slotOf[j]] = weights[k];
    }
    columns.combineChosen(count);
    for (let i = 0; i < p; i++) out[p + i] = result[i];
  }

  /** Frees the slots of columns that are out of z and have faded from every vector. */
  protected freeSlots(z: Float64Array): void {
    const { pool, slotOf, columnAt } = this;
    pool.measure(2 * this.p, this.zLength);
    for (let slot = this.zLength - 1; slot >= 2 * this.p; slot--) {
      if (z[slot] !== 0 || !pool.hasFaded(slot)) continue;
      const last = (this.xLength = --this.zLength);
      pool.swap(slot, last);
      slotOf[columnAt[last]] = slot;
      slotOf[columnAt[slot]] = 0;
      columnAt[slot] = columnAt[last];
    }
  }

  /** Leaves the plain vector in `columns.result`. */
  protected expand(v: Float64Array): Float64Array {
    const { columns } = this;
    copy(this.p, v, columns.vector);
    if (this.isSparse(v)) columns.result.fill(0);
    else columns.dotAll();
    for (let slot = 2 * this.p; slot < this.zLength; slot++) columns.result[this.columnAt[slot]] += v[slot];
    return columns.result;
  }

  unpack(v: Float64Array): number[] {
    return Array.from(this.expand(v).subarray(0, this.columns.count));
  }

  private isSparse(v: Float64Array): boolean {
    return maxNorm(this.p, v, 0) === 0;
  }

  applyM(x: Float64Array): Float64Array {
    return x;
  }

  transposedDifference(scale: number, a: Float64Array, b: Float64Array, out: Float64Array): void {
    scaledDifference(this.zLength, scale, a, b, out);
  }

  /** ⟨Aᵀu + e, Aᵀu′ + e′⟩ = uᵀAAᵀu′ + uᵀAe′ + u′ᵀAe + eᵀe′ */
  dot(a: Float64Array, b: Float64Array): number {
    const { columns, p } = this;
    let sum = 0;
    for (let i = 0; i < p; i++) sum += a[i] * b[p + i] + a[p + i] * b[i];
    for (let slot = 2 * p; slot < this.zLength; slot++) sum += a[slot] * b[slot];
    if (this.isSparse(a) || this.isSparse(b)) return sum;
    copy(p, b, columns.vector);
    columns.applyGram();
    return sum + dot(p, a, columns.result);
  }

  exceeds(v: Float64Array, bound: number): boolean {
    const { columns, slotOf, p } = this;
    if (this.isSparse(v)) return maxNorm(this.zLength, v, bound, 2 * p) > bound;
    copy(p, v, columns.vector);
    columns.chosen[0] = this.largest;
    columns.dotChosen(1);
    if (Math.abs(columns.result[0] + (slotOf[this.largest] && v[slotOf[this.largest]])) > bound) return true;
    const entries = this.expand(v);
    for (let j = 0; j < columns.count; j++)
      if (Math.abs(entries[j]) > Math.abs(entries[this.largest])) this.largest = j;
    return Math.abs(entries[this.largest]) > bound;
  }
}
