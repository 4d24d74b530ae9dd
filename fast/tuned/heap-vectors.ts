import type { VectorOps } from '../splitting.js';
import type { Heap, Kernels } from './heap.js';
import { Pool } from './portable/pool.js';

/** DQA-RE, the largest method, takes 13. */
export const MAX_VECTORS = 13;

export const offsetOf = (vector: Float64Array): number => vector.byteOffset / 8;

/** The part of a splitting with M = I that hands out vectors from a heap, of which a prefix is live. */
export class HeapVectors {
  xLength: number;
  zLength: number;
  readonly ops: VectorOps;
  protected readonly kernels: Kernels;
  protected readonly pool: number;

  constructor(
    protected readonly heap: Heap,
    private readonly capacity: number,
    live: number,
  ) {
    const { combine, scaledDifference, blend, copy } = (this.kernels = heap.kernels);
    this.xLength = this.zLength = live;
    this.pool = heap.record<Pool>({
      [Pool.First]: heap.realArray(MAX_VECTORS * capacity),
      [Pool.Capacity]: capacity,
      [Pool.Count]: 0,
      [Pool.Live]: live,
      [Pool.Floors]: heap.realArray(MAX_VECTORS),
    });
    this.ops = {
      combine: (length, alpha, a, beta, b, out) =>
        combine(length, alpha, offsetOf(a), beta, offsetOf(b), offsetOf(out)),
      scaledDifference: (length, scale, a, b, out) =>
        scaledDifference(length, scale, offsetOf(a), offsetOf(b), offsetOf(out)),
      blend: (length, tau, latest, average) => blend(length, tau, offsetOf(latest), offsetOf(average)),
      copy: (length, from, to) => copy(length, offsetOf(from), offsetOf(to)),
    };
  }

  xVector(values?: ArrayLike<number>, held = false): Float64Array {
    const { heap, pool, capacity } = this;
    const index = heap.ints[pool + Pool.Count]++;
    if (index >= MAX_VECTORS) throw new RangeError('a method needs more than MAX_VECTORS vectors');
    if (held) heap.reals[heap.ints[pool + Pool.Floors] + index] = -1;
    const vector = heap.view(heap.ints[pool + Pool.First] + index * capacity, capacity);
    if (values) vector.set(values);
    return vector;
  }

  zVector(values?: ArrayLike<number>, held?: boolean): Float64Array {
    return this.xVector(values, held);
  }

  applyM(x: Float64Array): Float64Array {
    return x;
  }

  transposedDifference(scale: number, a: Float64Array, b: Float64Array, out: Float64Array): void {
    this.ops.scaledDifference(this.zLength, scale, a, b, out);
  }
}
