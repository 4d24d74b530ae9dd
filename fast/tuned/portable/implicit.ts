// Vectors of length n for a wide A, each held as Aᵀu + e with a sparse e. The layout is u, then Ae, then the
// entries of e in slots that all vectors share. Each part is linear in the vector, so the methods' linear
// combinations need not know of it.
import { applyGram, Columns, combineChosen, dotAll, dotChosen } from './columns.js';
import { int, type Int, real, type Real, setInt, setReal } from './memory.js';
import { hasFaded, Pool, raiseFloors, swapEntries } from './pool.js';
import { bump, clear, copy, dot, maxNorm } from './vectors.js';

export enum Lasso {
  Matrix,
  Vectors,
  Screening,
  /** The number of rows, and b. */
  P,
  B,
  /** The index in a vector of column j's entry of e, or 0 if it has none; and the reverse. */
  SlotOf,
  ColumnAt,
  /** The columns that were worst last time in a norm and in (5.14), and most likely still are. */
  Largest,
  Violator,
  Steps,
}

export function liveLength(L: Int): Int {
  return int(int(L + Lasso.Vectors) + Pool.Live);
}

/** eⱼ */
export function sparseEntry(L: Int, v: Int, j: Int): Real {
  const slot = int(int(L + Lasso.SlotOf) + j);
  return slot === 0 ? 0 : real(v + slot);
}

/** Sets a vector to the first `count` weights, on the chosen columns. */
export function assignSparse(L: Int, count: Int, out: Int): void {
  const C = int(L + Lasso.Matrix);
  const p = int(L + Lasso.P);
  const slotOf = int(L + Lasso.SlotOf);
  clear(liveLength(L), out);
  for (let k = 0; k < count; k++) {
    const j = int(int(C + Columns.Chosen) + k);
    if (int(slotOf + j) === 0) {
      setInt(slotOf + j, bump(int(L + Lasso.Vectors) + Pool.Live, 1));
      setInt(int(L + Lasso.ColumnAt) + int(slotOf + j), j);
    }
    setReal(out + int(slotOf + j), real(int(C + Columns.Weights) + k));
  }
  combineChosen(C, Columns.Data, count);
  copy(p, int(C + Columns.Result), out + p);
}

/** Frees the slots of columns that are out of z and have faded from every vector. */
export function freeSlots(L: Int, z: Int): void {
  const pool = int(L + Lasso.Vectors);
  const slotOf = int(L + Lasso.SlotOf);
  const columnAt = int(L + Lasso.ColumnAt);
  const first = 2 * int(L + Lasso.P);
  raiseFloors(pool, first);
  for (let slot = liveLength(L) - 1; slot >= first; slot--) {
    if (real(z + slot) !== 0 || !hasFaded(pool, slot)) continue;
    const last = bump(pool + Pool.Live, -1) - 1;
    swapEntries(pool, slot, last);
    setInt(slotOf + int(columnAt + last), slot);
    setInt(slotOf + int(columnAt + slot), 0);
    setInt(columnAt + slot, int(columnAt + last));
  }
}

function isSparse(L: Int, v: Int): boolean {
  return maxNorm(int(L + Lasso.P), v, 0) === 0;
}

/** Leaves the plain vector in the matrix's Result. */
export function expand(L: Int, v: Int): void {
  const C = int(L + Lasso.Matrix);
  const result = int(C + Columns.Result);
  copy(int(L + Lasso.P), v, int(C + Columns.Vector));
  if (isSparse(L, v)) clear(int(C + Columns.Count), result);
  else dotAll(C);
  for (let slot = 2 * int(L + Lasso.P); slot < liveLength(L); slot++) {
    const at = result + int(int(L + Lasso.ColumnAt) + slot);
    setReal(at, real(at) + real(v + slot));
  }
}

/** ⟨Aᵀu + e, Aᵀu′ + e′⟩ = uᵀAAᵀu′ + uᵀAe′ + u′ᵀAe + eᵀe′ */
export function implicitDot(L: Int, a: Int, b: Int): Real {
  const C = int(L + Lasso.Matrix);
  const p = int(L + Lasso.P);
  const sum = dot(p, a, b + p) + dot(p, a + p, b) + dot(liveLength(L) - 2 * p, a + 2 * p, b + 2 * p);
  if (isSparse(L, a) || isSparse(L, b)) return sum;
  copy(p, b, int(C + Columns.Vector));
  applyGram(C);
  return sum + dot(p, a, int(C + Columns.Result));
}

/** ‖v‖∞, or any magnitude in v above `cutoff`. */
export function implicitMaxNorm(L: Int, v: Int, cutoff: Real): Real {
  const C = int(L + Lasso.Matrix);
  const p = int(L + Lasso.P);
  const result = int(C + Columns.Result);
  if (isSparse(L, v)) return maxNorm(liveLength(L) - 2 * p, v + 2 * p, cutoff);
  let largest = int(L + Lasso.Largest);
  copy(p, v, int(C + Columns.Vector));
  setInt(int(C + Columns.Chosen), largest);
  dotChosen(C, 1);
  const size = Math.abs(real(result) + sparseEntry(L, v, largest));
  if (size > cutoff) return size;
  expand(L, v);
  for (let j = 0; j < int(C + Columns.Count); j++) {
    if (Math.abs(real(result + j)) > Math.abs(real(result + largest))) largest = j;
  }
  setInt(L + Lasso.Largest, largest);
  return Math.abs(real(result + largest));
}
