// The dense kernels; wasm/dense.wat has them in SIMD. Column j starts at matrix + j·stride, where the
// stride is a multiple of 8 and the padding is zero.
import { int, type Int, real, type Real, setReal } from './memory.js';

/** out[k] ← ⟨column list[k], v⟩. It may read the list, and write `out`, up to the next multiple of 4. */
export function dots(matrix: Int, stride: Int, list: Int, count: Int, v: Int, out: Int): void {
  for (let k = 0; k < count; k += 2) {
    const a = matrix + int(list + k) * stride;
    const b = matrix + int(list + k + 1) * stride;
    let first: Real = 0;
    let second: Real = 0;
    for (let i = 0; i < stride; i++) {
      const x = real(v + i);
      first += real(a + i) * x;
      second += real(b + i) * x;
    }
    setReal(out + k, first);
    setReal(out + k + 1, second);
  }
}

function addMultiple(weight: Real, from: Int, to: Int, length: Int): void {
  for (let i = 0; i < length; i++) setReal(to + i, real(to + i) + weight * real(from + i));
}

/** out ← out + Σ weights[k]·(column list[k]) */
export function combine(matrix: Int, stride: Int, list: Int, count: Int, weights: Int, out: Int): void {
  for (let k = 0; k < count; k++)
    addMultiple(real(weights + k), matrix + int(list + k) * stride, out, stride);
}

/** out ← out + Σ aaᵀ over the first `count` columns, at least in the lower triangle. */
export function gram(matrix: Int, stride: Int, count: Int, out: Int): void {
  const end = matrix + count * stride;
  for (let i = 0; i < stride; i++) {
    for (let j = 0; j <= i; j += 2) {
      const at = out + i * stride + j;
      let first = real(at);
      let second = real(at + 1);
      for (let a = matrix; a < end; a += stride) {
        const x = real(a + i);
        first += x * real(a + j);
        second += x * real(a + j + 1);
      }
      setReal(at, first);
      setReal(at + 1, second);
    }
  }
}

/** column k ← column k + weights[k]·v */
export function rankOne(matrix: Int, stride: Int, count: Int, weights: Int, v: Int): void {
  for (let k = 0; k < count; k++) addMultiple(real(weights + k), v, matrix + k * stride, stride);
}
