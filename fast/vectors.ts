/** out ← αa + βb on the first `length` entries. */
export function combine(
  length: number,
  alpha: number,
  a: Float64Array,
  beta: number,
  b: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0; i < length; i++) out[i] = alpha * a[i] + beta * b[i];
}

/** out ← scale·(a − b). Subtracting first keeps the digits when a and b nearly agree. */
export function scaledDifference(
  length: number,
  scale: number,
  a: Float64Array,
  b: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0; i < length; i++) out[i] = scale * (a[i] - b[i]);
}

/** Repeated halving would reach the subnormals, on which processors are many times slower. */
const NEGLIGIBLE = 1e-280;

/** average ← τ·latest + (1 − τ)·average */
export function blend(length: number, tau: number, latest: Float64Array, average: Float64Array): void {
  for (let i = 0; i < length; i++) {
    const value = tau * latest[i] + (1 - tau) * average[i];
    average[i] = Math.abs(value) < NEGLIGIBLE ? 0 : value;
  }
}

export function copy(length: number, from: Float64Array, to: Float64Array): void {
  for (let i = 0; i < length; i++) to[i] = from[i];
}

export function dot(length: number, a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += a[i] * b[i];
  return sum;
}

/** ‖v‖∞, or the first magnitude above `cutoff`. A NaN is passed on. */
export function maxNorm(length: number, v: Float64Array, cutoff: number): number {
  let largest = 0;
  for (let i = 0; i < length; i++) {
    const size = Math.abs(v[i]);
    if (!(size <= cutoff)) return size;
    if (size > largest) largest = size;
  }
  return largest;
}

export function softThreshold(value: number, threshold: number): number {
  if (Math.abs(value) <= threshold) return 0;
  return value > 0 ? value - threshold : value + threshold;
}
