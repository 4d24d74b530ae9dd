import type { Matrix } from '../../problem/types.js';
import type { HeapFactory, Kernels } from './kernels.js';

/** Columns handled in one call, so that they stay in the cache. */
const BLOCK = 64;

/**
 * A matrix C with few rows, stored by columns, with G = CCᵀ and (G + cI)⁻¹. Operations read `vector`,
 * `chosen` and `weights`, and write `result`, so that none allocates.
 */
export class Columns {
  readonly vector: Float64Array;
  readonly weights: Float64Array;
  readonly chosen: Int32Array;
  readonly result: Float64Array;
  readonly height: number;
  readonly count: number;
  readonly norms: Float64Array;
  /** ‖C‖², Frobenius. */
  readonly trace: number = 0;

  private readonly heap: Float64Array;
  private readonly kernels: Kernels;
  private readonly stride: number;
  private readonly at: Record<
    'data' | 'gram' | 'inverse' | 'vector' | 'weights' | 'result' | 'chosen' | 'all',
    number
  >;
  private inverted = NaN;

  /** C is A if that is wide, and Aᵀ otherwise. */
  constructor(A: Matrix, createHeap: HeapFactory) {
    const wide = A.length < A[0].length;
    const height = (this.height = Math.min(A.length, A[0].length));
    const count = (this.count = Math.max(A.length, A[0].length));
    const stride = (this.stride = 8 * Math.ceil(height / 8));
    const long = 8 * Math.ceil(count / 8);
    let used = 0;
    const reserve = (doubles: number): number => (used += doubles) - doubles;
    const at = (this.at = {
      data: reserve(count * stride),
      gram: reserve(stride * stride),
      inverse: reserve(stride * stride),
      vector: reserve(stride),
      weights: reserve(long),
      result: reserve(long),
      chosen: 2 * reserve(long / 2),
      all: 2 * reserve(long / 2),
    });
    const { buffer, kernels } = createHeap(used);
    const heap = (this.heap = new Float64Array(buffer));
    this.kernels = kernels;
    this.vector = heap.subarray(at.vector, at.vector + height);
    this.weights = heap.subarray(at.weights, at.weights + long);
    this.result = heap.subarray(at.result, at.result + long);
    this.chosen = new Int32Array(buffer, 4 * at.chosen, long);
    this.norms = new Float64Array(count);

    const all = new Int32Array(buffer, 4 * at.all, count);
    for (let first = 0; first < count; first += BLOCK) {
      const last = Math.min(count, first + BLOCK);
      for (let j = first; j < last; j++) {
        all[j] = j;
        if (wide) this.norms[j] = copyColumn(A, j, heap, j * stride);
        else heap.set(A[j], j * stride);
      }
      kernels.gram(first * stride, stride, last - first, at.gram);
    }
    for (let i = 0; i < height; i++) {
      for (let j = 0; j < i; j++) heap[at.gram + j * stride + i] = heap[at.gram + i * stride + j];
      this.trace += heap[at.gram + i * stride + i];
    }
  }

  /** result[k] ← ⟨column chosen[k], vector⟩ */
  dotChosen(count: number): void {
    this.kernels.dots(this.at.data, this.stride, this.at.chosen, count, this.at.vector, this.at.result);
  }

  /** result ← Cᵀ·vector */
  dotAll(): void {
    this.kernels.dots(this.at.data, this.stride, this.at.all, this.count, this.at.vector, this.at.result);
  }

  /** result ← Σ weights[k]·(column chosen[k]), of C or of G. */
  combineChosen(count: number, matrix: 'data' | 'gram' = 'data'): void {
    const { at, stride } = this;
    const start = matrix === 'data' ? at.data : at.gram;
    this.result.fill(0, 0, stride);
    for (let k = 0; k < count; k += BLOCK) {
      this.kernels.combine(
        start,
        stride,
        at.chosen + k,
        Math.min(BLOCK, count - k),
        at.weights + k,
        at.result,
      );
    }
  }

  /** result ← G·vector */
  applyGram(): void {
    this.kernels.dots(this.at.gram, this.stride, this.at.all, this.height, this.at.vector, this.at.result);
  }

  /** result ← (G + cI)⁻¹·vector */
  applyInverse(c: number): void {
    if (c !== this.inverted) this.invert(c);
    this.kernels.dots(this.at.inverse, this.stride, this.at.all, this.height, this.at.vector, this.at.result);
  }

  /** Gauss-Jordan elimination in place, which needs no pivoting on a positive definite matrix. */
  private invert(c: number): void {
    const { heap, at, stride, height, weights, result } = this;
    heap.copyWithin(at.inverse, at.gram, at.gram + stride * stride);
    for (let k = 0; k < height; k++) heap[at.inverse + k * stride + k] += c;
    for (let k = 0; k < height; k++) {
      const column = at.inverse + k * stride;
      const pivot = heap[column + k] > 0 ? heap[column + k] : NaN;
      heap.copyWithin(at.result, column, column + stride);
      result[k] = 1;
      heap.fill(0, column, column + stride);
      for (let j = 0; j < height; j++) {
        weights[j] = -heap[at.inverse + j * stride + k] / pivot;
        heap[at.inverse + j * stride + k] = 0;
      }
      weights[k] = 1 / pivot;
      this.kernels.rankOne(at.inverse, stride, height, at.weights, at.result);
    }
    this.inverted = c;
  }
}

/** Returns the column's norm. */
function copyColumn(A: Matrix, j: number, heap: Float64Array, start: number): number {
  let squares = 0;
  for (let i = 0; i < A.length; i++) {
    const value = A[i][j];
    heap[start + i] = value;
    squares += value * value;
  }
  return Math.sqrt(squares);
}
