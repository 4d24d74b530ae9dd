import type { VectorOps } from '../splitting.js';
import { blend, combine, copy, dot, maxNorm, scaledDifference } from '../vectors.js';

/** The vector operations of a splitting with M = I, on ordinary vectors. */
export class PlainVectors {
  readonly ops: VectorOps = { blend, combine, copy, scaledDifference };

  constructor(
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
}
