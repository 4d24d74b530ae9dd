import type { Splitting, State } from '../splitting.js';
import { combine, dot, maxNorm, scaledDifference } from '../vectors.js';
import type { Proximable } from './functions.js';

/** The stopping measure wherever (5.14) does not apply: ‖Mx − z‖∞ and ‖y‖∞ must both be small. */
export function primalDualResidual(
  splitting: Splitting,
  { gap, yx, yz }: State,
  primalWeight: number,
  cutoff: number,
): number {
  // Twice the cutoff, so that rounding in the conversion cannot pass off a partial norm as whole.
  const primal = primalWeight * splitting.maxNorm(gap, (2 * cutoff) / primalWeight);
  if (primal > cutoff) return primal;
  return Math.max(primal, splitting.maxNorm(yx, cutoff), splitting.maxNorm(yz, cutoff));
}

/** min f(x) + g(z) subject to x = z, on ordinary vectors. The other plain splittings extend it. */
export class PlainSplitting implements Splitting {
  constructor(
    protected readonly f: Proximable,
    protected readonly g: Proximable,
    private readonly primalWeight: number,
    readonly xLength: number,
    readonly zLength: number = xLength,
  ) {}

  xVector(values?: ArrayLike<number>): Float64Array {
    return values ? Float64Array.from(values) : new Float64Array(this.xLength);
  }

  zVector(values?: ArrayLike<number>): Float64Array {
    return values ? Float64Array.from(values) : new Float64Array(this.zLength);
  }

  unpack(vector: Float64Array): number[] {
    return Array.from(vector);
  }

  xStep(target: Float64Array, multiplier: Float64Array, c: number, out: Float64Array): void {
    combine(this.xLength, 1, target, -1 / c, multiplier, out);
    this.f.minimise(c, out);
  }

  zStep(target: Float64Array, multiplier: Float64Array, c: number, out: Float64Array): void {
    combine(this.zLength, 1, target, 1 / c, multiplier, out);
    this.g.minimise(c, out);
  }

  applyM(x: Float64Array): Float64Array {
    return x;
  }

  transposedDifference(scale: number, a: Float64Array, b: Float64Array, out: Float64Array): void {
    scaledDifference(this.zLength, scale, a, b, out);
  }

  dot(a: Float64Array, b: Float64Array): number {
    return dot(a.length, a, b);
  }

  maxNorm(v: Float64Array, cutoff: number): number {
    return maxNorm(v.length, v, cutoff);
  }

  residual(state: State, cutoff: number): number {
    return primalDualResidual(this, state, this.primalWeight, cutoff);
  }

  objective({ z }: State): number {
    return this.f.value(z) + this.g.value(z);
  }
}
