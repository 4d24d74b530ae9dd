import { KERNELS_BASE64 } from './kernels.generated.js';

/**
 * Dense kernels on one heap. Arguments are offsets into it. Column j of a matrix starts at
 * matrix + j·stride, where the stride is a multiple of 8 and the padding is zero.
 */
export interface Kernels {
  /** out[k] ← ⟨column list[k], v⟩. It may read the list, and write `out`, up to the next multiple of 4. */
  dots(matrix: number, stride: number, list: number, count: number, v: number, out: number): void;
  /** out ← out + Σ weights[k]·(column list[k]) */
  combine(matrix: number, stride: number, list: number, count: number, weights: number, out: number): void;
  /** out ← out + Σ aaᵀ over the first `count` columns, at least in the lower triangle. */
  gram(matrix: number, stride: number, count: number, out: number): void;
  /** column k ← column k + weights[k]·v */
  rankOne(matrix: number, stride: number, count: number, weights: number, v: number): void;
}

export interface Heap {
  buffer: ArrayBuffer;
  kernels: Kernels;
}

export type HeapFactory = (doubles: number) => Heap;

export function scalarHeap(doubles: number): Heap {
  const heap = new Float64Array(doubles);
  const integers = new Int32Array(heap.buffer);
  const kernels: Kernels = {
    dots(matrix, stride, list, count, v, out) {
      for (let k = 0; k < count; k += 2) {
        const a = matrix + integers[list + k] * stride;
        const b = matrix + integers[list + k + 1] * stride;
        let first = 0;
        let second = 0;
        for (let i = 0; i < stride; i++) {
          first += heap[a + i] * heap[v + i];
          second += heap[b + i] * heap[v + i];
        }
        heap[out + k] = first;
        heap[out + k + 1] = second;
      }
    },
    combine(matrix, stride, list, count, weights, out) {
      for (let k = 0; k < count; k++)
        addMultiple(heap[weights + k], matrix + integers[list + k] * stride, out, stride);
    },
    gram(matrix, stride, count, out) {
      const end = matrix + count * stride;
      for (let i = 0; i < stride; i++) {
        for (let j = 0; j <= i; j += 2) {
          let first = 0;
          let second = 0;
          for (let a = matrix; a < end; a += stride) {
            first += heap[a + i] * heap[a + j];
            second += heap[a + i] * heap[a + j + 1];
          }
          heap[out + i * stride + j] += first;
          heap[out + i * stride + j + 1] += second;
        }
      }
    },
    rankOne(matrix, stride, count, weights, v) {
      for (let k = 0; k < count; k++) addMultiple(heap[weights + k], v, matrix + k * stride, stride);
    },
  };

  function addMultiple(weight: number, from: number, to: number, length: number): void {
    for (let i = 0; i < length; i++) heap[to + i] += weight * heap[from + i];
  }

  return { buffer: heap.buffer, kernels };
}

const DOUBLES_PER_PAGE = 8192;
let compiled: WebAssembly.Module | undefined;

export function simdHeap(doubles: number): Heap {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNELS_BASE64), (byte) => byte.charCodeAt(0)));
  const memory = new WebAssembly.Memory({ initial: Math.ceil(doubles / DOUBLES_PER_PAGE) });
  const { exports } = new WebAssembly.Instance(compiled, { heap: { memory } });
  return { buffer: memory.buffer, kernels: exports as unknown as Kernels };
}

/** WebAssembly may be missing, lack SIMD, be forbidden by a page's policy, or find no address space. */
export function bestHeap(doubles: number): Heap {
  try {
    return simdHeap(doubles);
  } catch {
    return scalarHeap(doubles);
  }
}
