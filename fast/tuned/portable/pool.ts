// The vectors that a splitting has handed out, so that it can move or retire an entry in all of them at once.
import { int, type Int, real, type Real, setReal } from './memory.js';
import { maxNorm, swapReals } from './vectors.js';

export enum Pool {
  /** Vector k starts at First + k·Capacity. Its first Live entries are in use. */
  First,
  Capacity,
  Count,
  Live,
  /** For each vector, the size below which an entry is negligible; −1 if it keeps its retired entries. */
  Floors,
}

/** 2⁻⁶⁰: an entry this far below the largest that its vector has held is less than the rounding already made. */
const NEGLIGIBLE: Real = 8.673617379884035e-19;

function vectorAt(pool: Int, k: Int): Int {
  return int(pool + Pool.First) + k * int(pool + Pool.Capacity);
}

export function swapEntries(pool: Int, a: Int, b: Int): void {
  for (let k = 0; k < int(pool + Pool.Count); k++) swapReals(vectorAt(pool, k) + a, vectorAt(pool, k) + b);
}

/** Notes the size of each vector's live entries from `start` on. */
export function raiseFloors(pool: Int, start: Int): void {
  for (let k = 0; k < int(pool + Pool.Count); k++) {
    const floor = int(pool + Pool.Floors) + k;
    if (real(floor) < 0) continue;
    const size = maxNorm(int(pool + Pool.Live) - start, vectorAt(pool, k) + start, Infinity);
    setReal(floor, Math.max(real(floor), NEGLIGIBLE * size));
  }
}

/** Sets the entry to zero wherever it is negligible, and returns true if no vector still needs it. */
export function hasFaded(pool: Int, entry: Int): boolean {
  let faded = true;
  for (let k = 0; k < int(pool + Pool.Count); k++) {
    const floor = real(int(pool + Pool.Floors) + k);
    if (Math.abs(real(vectorAt(pool, k) + entry)) <= floor) setReal(vectorAt(pool, k) + entry, 0);
    else if (!(floor < 0)) faded = false;
  }
  return faded;
}
