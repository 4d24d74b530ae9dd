// The twins of fast/vectors.ts, on offsets.
import { int, type Int, real, type Real, setInt, setReal } from './memory.js';

export function combine(length: Int, alpha: Real, a: Int, beta: Real, b: Int, out: Int): void {
  for (let i = 0; i < length; i++) setReal(out + i, alpha * real(a + i) + beta * real(b + i));
}

export function scaledDifference(length: Int, scale: Real, a: Int, b: Int, out: Int): void {
  for (let i = 0; i < length; i++) setReal(out + i, scale * (real(a + i) - real(b + i)));
}

/** Entries are flushed to zero before they reach the subnormals. */
export function blend(length: Int, tau: Real, latest: Int, average: Int): void {
  for (let i = 0; i < length; i++) {
    const value = tau * real(latest + i) + (1 - tau) * real(average + i);
    setReal(average + i, Math.abs(value) < 1e-280 ? 0 : value);
  }
}

export function copy(length: Int, from: Int, to: Int): void {
  for (let i = 0; i < length; i++) setReal(to + i, real(from + i));
}

export function clear(length: Int, v: Int): void {
  for (let i = 0; i < length; i++) setReal(v + i, 0);
}

export function dot(length: Int, a: Int, b: Int): Real {
  let sum: Real = 0;
  for (let i = 0; i < length; i++) sum += real(a + i) * real(b + i);
  return sum;
}

export function maxNorm(length: Int, v: Int, cutoff: Real): Real {
  let largest: Real = 0;
  for (let i = 0; i < length; i++) {
    const size = Math.abs(real(v + i));
    if (!(size <= cutoff)) return size;
    if (size > largest) largest = size;
  }
  return largest;
}

export function swapReals(a: Int, b: Int): void {
  const value = real(a);
  setReal(a, real(b));
  setReal(b, value);
}

export function swapInts(a: Int, b: Int): void {
  const value = int(a);
  setInt(a, int(b));
  setInt(b, value);
}

/** Adds to an integer, and returns what it was. */
export function bump(at: Int, by: Int): Int {
  setInt(at, int(at) + by);
  return int(at) - by;
}
