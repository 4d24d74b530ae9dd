import type { Columns } from './columns.js';

const BUCKETS = 256;

/**
 * Safe screening. By Cauchy-Schwarz, |aⱼᵀu| < ν while ‖u − centre‖ < (ν − |aⱼᵀcentre|)/‖aⱼ‖. Columns are
 * kept in order of that distance, so the ones that need computing at any u are the first few.
 */
export class Screen {
  /** aⱼᵀcentre */
  readonly correlation: Float64Array;
  readonly order: Int32Array;
  /** After `update`: a bound on ‖u − centre‖, and whether the centre is u itself. */
  radius = 0;
  centred = false;

  private readonly centre: Float64Array;
  private readonly bucketOf: Uint8Array;
  private readonly ends = new Int32Array(BUCKETS);
  private readonly bucketsPerUnit: number;
  /** Columns computed since the last centring that a fresh centre would have spared. */
  private wasted = Infinity;

  constructor(
    private readonly columns: Columns,
    private readonly nu: number,
  ) {
    this.correlation = new Float64Array(columns.count);
    this.order = new Int32Array(columns.count);
    this.bucketOf = new Uint8Array(columns.count);
    this.centre = new Float64Array(columns.height);
    this.bucketsPerUnit = nu > 0 ? (BUCKETS * Math.sqrt(columns.trace / columns.count)) / nu : 0;
  }

  /** For u in `columns.vector`: how many columns of `order` may have |aⱼᵀu| ≥ ν. */
  update(): number {
    const { centre, ends } = this;
    const { vector: u, count } = this.columns;
    let moved = 0;
    let size = 0;
    for (let i = 0; i < u.length; i++) {
      moved += (u[i] - centre[i]) * (u[i] - centre[i]);
      size += u[i] * u[i];
    }
    // The second term covers the rounding in both dot products and in the bound itself.
    this.radius =
      Math.sqrt(moved) + 4 * (u.length + 2) * Number.EPSILON * (Math.sqrt(size) + Math.sqrt(moved));
    const bucket = this.radius * this.bucketsPerUnit;
    const candidates = bucket < BUCKETS ? ends[Math.floor(bucket)] : count;
    // Centring costs one pass over all columns, so it is due once as much has been wasted.
    this.wasted += candidates - ends[0];
    this.centred = this.wasted >= count || 2 * candidates > count + ends[0];
    if (!this.centred) return candidates;
    this.recentre();
    this.radius = 0;
    return ends[0];
  }

  /** One pass over all columns, and a counting sort. */
  private recentre(): void {
    const { columns, correlation, bucketOf, ends, order, nu, bucketsPerUnit } = this;
    const { result, norms, count } = columns;
    columns.dotAll();
    this.centre.set(columns.vector);
    this.wasted = 0;
    ends.fill(0);
    for (let j = 0; j < count; j++) {
      correlation[j] = result[j];
      const bucket = ((nu - Math.abs(result[j])) * bucketsPerUnit) / norms[j];
      // A NaN lands in bucket 0, which is always computed.
      ends[(bucketOf[j] = bucket >= BUCKETS ? BUCKETS - 1 : bucket > 0 ? bucket : 0) | 0]++;
    }
    for (let bucket = 0, start = 0; bucket < BUCKETS; bucket++) {
      const size = ends[bucket];
      ends[bucket] = start;
      start += size;
    }
    for (let j = 0; j < count; j++) order[ends[bucketOf[j]]++] = j;
  }
}
