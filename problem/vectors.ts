import type { Vector } from './types.js';

export function total(values: Vector): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function largestMagnitude(values: Vector): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** Whether a float32 could hold every entry exactly. */
export function fitsSinglePrecision(values: readonly number[]): boolean {
  return values.every((entry) => Math.fround(entry) === entry);
}
