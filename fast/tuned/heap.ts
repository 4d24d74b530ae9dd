// One block of memory with the kernels that work on it, in WebAssembly or on a Float64Array.
import * as portable from './portable/index.js';
import { useMemory } from './portable/memory.js';
import { DENSE_BASE64, PORTABLE_BASE64 } from './wasm/generated.js';

export type Kernels = typeof portable;
export type HeapFactory = (doubles: number) => Heap;

export class Heap {
  readonly reals: Float64Array;
  readonly ints: Int32Array;
  private used = 0;

  constructor(
    buffer: ArrayBuffer,
    readonly kernels: Kernels,
  ) {
    this.reals = new Float64Array(buffer);
    this.ints = new Int32Array(buffer);
  }

  /** The offset of a new array, which is zero after the given values. */
  realArray(length: number, values?: ArrayLike<number>): number {
    const offset = this.used;
    this.used += length;
    if (this.used > this.reals.length) throw new RangeError('the heap was sized too small');
    if (values) this.reals.set(values, offset);
    return offset;
  }

  intArray(length: number, values?: ArrayLike<number>): number {
    const offset = 2 * this.realArray(Math.ceil(length / 2));
    if (values) this.ints.set(values, offset);
    return offset;
  }

  /** Stores every field of an enum. */
  record<Field extends number>(fields: Record<Field, number>): number {
    const values = Object.values<number>(fields);
    return this.intArray(values.length, values);
  }

  view(offset: number, length: number): Float64Array {
    return this.reals.subarray(offset, offset + length);
  }
}

type Kernel = (a: number, b: number, c: number, d: number, e: number, f: number) => unknown;

export function scalarHeap(doubles: number): Heap {
  const bound =
    (kernel: Kernel): Kernel =>
    (a, b, c, d, e, f) => {
      useMemory(heap.reals, heap.ints);
      return kernel(a, b, c, d, e, f);
    };
  const kernels = Object.fromEntries(Object.entries(portable).map(([name, kernel]) => [name, bound(kernel)]));
  const heap = new Heap(new ArrayBuffer(8 * doubles), kernels as Kernels);
  return heap;
}

const DOUBLES_PER_PAGE = 8192;
let modules: WebAssembly.Module[] | undefined;

function compile(base64: string): WebAssembly.Module {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}

export function wasmHeap(doubles: number): Heap {
  modules ??= [DENSE_BASE64, PORTABLE_BASE64].map(compile);
  const env = { memory: new WebAssembly.Memory({ initial: Math.ceil(doubles / DOUBLES_PER_PAGE) }) };
  const dense = new WebAssembly.Instance(modules[0], { env }).exports;
  return new Heap(env.memory.buffer, new WebAssembly.Instance(modules[1], { env, dense }).exports as Kernels);
}

/** WebAssembly may be missing, lack SIMD, be forbidden by a page's policy, or find no address space. */
export function bestHeap(doubles: number): Heap {
  try {
    return wasmHeap(doubles);
  } catch {
    return scalarHeap(doubles);
  }
}
