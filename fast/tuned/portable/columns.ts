// A matrix C with few rows, stored by columns, with G = CCᵀ and (G + cI)⁻¹.
import { combine, dots, gram, rankOne } from './dense.js';
import { int, type Int, real, type Real, setInt, setReal } from './memory.js';
import { clear, copy, dot } from './vectors.js';

export enum Columns {
  Height,
  Count,
  Stride,
  Data,
  Norms,
  Gram,
  Inverse,
  /** The c of the inverse. */
  Shift,
  /** The list 0, 1, 2, … */
  All,
  /** Operations read these three, and write Result. */
  Vector,
  Chosen,
  Weights,
  Result,
}

/** Columns handled in one call, so that they stay in the cache. */
const BLOCK: Int = 64;

/** Copies `rows` rows of C, which lie one after another at `from`, to their place from row `first` on. */
export function storeRows(C: Int, from: Int, first: Int, rows: Int): void {
  const count = int(C + Columns.Count);
  const stride = int(C + Columns.Stride);
  let to = int(C + Columns.Data) + first;
  for (let j = 0; j < count; j++, to += stride) {
    for (let i = 0; i < rows; i++) setReal(to + i, real(from + i * count + j));
  }
}

/** Computes the norms and G once the data is stored. Returns the trace of G. */
export function measureColumns(C: Int): Real {
  const count = int(C + Columns.Count);
  const stride = int(C + Columns.Stride);
  const G = int(C + Columns.Gram);
  let trace: Real = 0;
  for (let j = 0; j < count; j++) {
    const column = int(C + Columns.Data) + j * stride;
    if (j % BLOCK === 0) gram(column, stride, count - j < BLOCK ? count - j : BLOCK, G);
    const squares = dot(stride, column, column);
    setInt(int(C + Columns.All) + j, j);
    setReal(int(C + Columns.Norms) + j, Math.sqrt(squares));
    trace += squares;
  }
  for (let i = 0; i < stride; i++) {
    for (let j = 0; j < i; j++) setReal(G + j * stride + i, real(G + i * stride + j));
  }
  return trace;
}

function dotWith(C: Int, matrix: Int, list: Int, count: Int): void {
  dots(
    int(C + matrix),
    int(C + Columns.Stride),
    int(C + list),
    count,
    int(C + Columns.Vector),
    int(C + Columns.Result),
  );
}

/** result[k] ← ⟨column chosen[k], vector⟩ */
export function dotChosen(C: Int, count: Int): void {
  dotWith(C, Columns.Data, Columns.Chosen, count);
}

/** result ← Cᵀ·vector */
export function dotAll(C: Int): void {
  dotWith(C, Columns.Data, Columns.All, int(C + Columns.Count));
}

/** result ← G·vector */
export function applyGram(C: Int): void {
  dotWith(C, Columns.Gram, Columns.All, int(C + Columns.Height));
}

/** result ← Σ weights[k]·(column chosen[k]), where `matrix` is Data or Gram. */
export function combineChosen(C: Int, matrix: Int, count: Int): void {
  const stride = int(C + Columns.Stride);
  const result = int(C + Columns.Result);
  clear(stride, result);
  for (let k = 0; k < count; k += BLOCK) {
    const size = count - k < BLOCK ? count - k : BLOCK;
    combine(int(C + matrix), stride, int(C + Columns.Chosen) + k, size, int(C + Columns.Weights) + k, result);
  }
}

/** Gauss-Jordan elimination in place, which needs no pivoting on a positive definite matrix. */
function invert(C: Int, c: Real): void {
  const height = int(C + Columns.Height);
  const stride = int(C + Columns.Stride);
  const inverse = int(C + Columns.Inverse);
  const weights = int(C + Columns.Weights);
  const saved = int(C + Columns.Result);
  copy(stride * stride, int(C + Columns.Gram), inverse);
  for (let k = 0; k < height; k++) setReal(inverse + k * stride + k, real(inverse + k * stride + k) + c);
  for (let k = 0; k < height; k++) {
    const column = inverse + k * stride;
    const pivot: Real = real(column + k) > 0 ? real(column + k) : NaN;
    copy(stride, column, saved);
    setReal(saved + k, 1);
    clear(stride, column);
    for (let j = 0; j < height; j++) {
      setReal(weights + j, -real(inverse + j * stride + k) / pivot);
      setReal(inverse + j * stride + k, 0);
    }
    setReal(weights + k, 1 / pivot);
    rankOne(inverse, stride, height, weights, saved);
  }
  setReal(int(C + Columns.Shift), c);
}

/** result ← (G + cI)⁻¹·vector */
export function applyInverse(C: Int, c: Real): void {
  if (c !== real(int(C + Columns.Shift))) invert(C, c);
  dotWith(C, Columns.Inverse, Columns.All, int(C + Columns.Height));
}
