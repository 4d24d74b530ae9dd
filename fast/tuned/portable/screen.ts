// Safe screening. By Cauchy-Schwarz, |aⱼᵀu| < ν while ‖u − centre‖ < (ν − |aⱼᵀcentre|)/‖aⱼ‖. Columns are
// kept in order of that distance, so the ones that need computing at any u are the first few.
import { Columns, dotAll } from './columns.js';
import { int, type Int, real, type Real, setInt, setReal, truncate } from './memory.js';
import { bump, copy } from './vectors.js';

export const BUCKETS: Int = 256;
const EPSILON: Real = 2.220446049250313e-16;

export enum Screen {
  Matrix,
  Centre,
  /** aⱼᵀcentre */
  Correlation,
  /** The columns by bucket of distance, each column's bucket, and where each bucket ends. */
  Order,
  BucketOf,
  Ends,
  /** One real each: buckets for a distance of 1, and a bound on ‖u − centre‖ that is 0 if u is the centre. */
  Density,
  Radius,
  /** Columns computed since the last centring that a fresh centre would have spared. */
  Wasted,
}

/** One pass over all columns, and a counting sort. */
function recentre(screen: Int, nu: Real): void {
  const C = int(screen + Screen.Matrix);
  const count = int(C + Columns.Count);
  const norms = int(C + Columns.Norms);
  const correlation = int(screen + Screen.Correlation);
  const bucketOf = int(screen + Screen.BucketOf);
  const ends = int(screen + Screen.Ends);
  const order = int(screen + Screen.Order);
  const density = real(int(screen + Screen.Density));
  dotAll(C);
  copy(count, int(C + Columns.Result), correlation);
  copy(int(C + Columns.Height), int(C + Columns.Vector), int(screen + Screen.Centre));
  for (let bucket = 0; bucket < BUCKETS; bucket++) setInt(ends + bucket, 0);
  for (let j = 0; j < count; j++) {
    const place = ((nu - Math.abs(real(correlation + j))) * density) / real(norms + j);
    // A NaN lands in bucket 0, which is always computed.
    const bucket = place >= BUCKETS ? BUCKETS - 1 : place > 0 ? truncate(place) : 0;
    setInt(bucketOf + j, bucket);
    bump(ends + bucket, 1);
  }
  for (let bucket = 0, start = 0; bucket < BUCKETS; bucket++)
    start += bump(ends + bucket, start - int(ends + bucket));
  for (let j = 0; j < count; j++) setInt(order + bump(ends + int(bucketOf + j), 1), j);
  setInt(screen + Screen.Wasted, 0);
  setReal(int(screen + Screen.Radius), 0);
}

/** For u in the matrix's Vector: how many columns of Order may have |aⱼᵀu| ≥ ν. */
export function updateScreen(screen: Int, nu: Real): Int {
  const C = int(screen + Screen.Matrix);
  const height = int(C + Columns.Height);
  const count = int(C + Columns.Count);
  const u = int(C + Columns.Vector);
  const centre = int(screen + Screen.Centre);
  const ends = int(screen + Screen.Ends);
  let moved: Real = 0;
  let size: Real = 0;
  for (let i = 0; i < height; i++) {
    const step = real(u + i) - real(centre + i);
    moved += step * step;
    size += real(u + i) * real(u + i);
  }
  // The second term covers the rounding in both dot products and in the bound itself.
  const radius = Math.sqrt(moved) + EPSILON * (4 * height + 8) * (Math.sqrt(size) + Math.sqrt(moved));
  const place = radius * real(int(screen + Screen.Density));
  const candidates = place < BUCKETS ? int(ends + truncate(place)) : count;
  setReal(int(screen + Screen.Radius), radius);
  // Centring costs one pass over all columns, so it is due once as much has been wasted.
  bump(screen + Screen.Wasted, candidates - int(ends));
  if (int(screen + Screen.Wasted) < count && 2 * candidates <= count + int(ends)) return candidates;
  recentre(screen, nu);
  return int(ends);
}
