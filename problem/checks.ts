// Checks of single values. Each throws an InputError that names the value.
import { InputError, show } from './errors.js';
import { checkLimit, LIMITS } from './limits.js';
import type { Matrix, Vector } from './types.js';

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !isList(value);
}

export function checkRecord(name: string, value: unknown): asserts value is object {
  if (!isRecord(value)) throw new InputError('shape', `${name} must be an object, got ${show(value)}`);
}

/** A misspelt key would otherwise be ignored in silence. */
export function checkKeys(name: string, value: object, known: readonly string[]): void {
  const stranger = Object.keys(value).find((key) => !known.includes(key));
  if (stranger !== undefined) {
    throw new InputError('shape', `${name} has no field ${show(stranger)}; known: ${known.join(', ')}`);
  }
}

function checkFinite(name: string, value: unknown): asserts value is number {
  if (!Number.isFinite(value)) {
    throw new InputError('not-finite', `${name} must be a finite number, got ${show(value)}`);
  }
}

export function checkRange(
  name: string,
  value: unknown,
  range: string,
  holds: (x: number) => boolean,
): number {
  checkFinite(name, value);
  if (!holds(value)) throw new InputError('range', `${name} must be ${range}, got ${value}`);
  return value;
}

export function checkNonNegative(name: string, value: unknown): number {
  return checkRange(name, value, 'at least 0', (x) => x >= 0);
}

export function checkPositive(name: string, value: unknown): number {
  return checkRange(name, value, 'above 0', (x) => x > 0);
}

export function checkCount(name: string, value: unknown): number {
  return checkRange(name, value, 'a whole number from 1', (x) => Number.isInteger(x) && x >= 1);
}

export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (!choices.includes(value as T)) {
    throw new InputError('range', `${name} must be one of ${choices.join(', ')}, got ${show(value)}`);
  }
  return value as T;
}

export function checkList(
  name: string,
  value: unknown,
  length?: number,
): asserts value is ArrayLike<unknown> {
  if (!isList(value)) throw new InputError('shape', `${name} must be a list, got ${show(value)}`);
  if (length !== undefined && value.length !== length) {
    throw new InputError('shape', `${name} must have length ${length}, got ${value.length}`);
  }
  if (length === undefined && value.length === 0) throw new InputError('shape', `${name} is empty`);
  checkLimit(`the length of ${name}`, value.length, LIMITS.dimension);
}

export function checkVector(name: string, value: unknown, length?: number): asserts value is Vector {
  checkList(name, value, length);
  for (let i = 0; i < value.length; i++) {
    if (!Number.isFinite(value[i])) checkFinite(`${name}[${i}]`, value[i]);
  }
}

export function checkMatrix(
  name: string,
  value: unknown,
  rows?: number,
  columns?: number,
): asserts value is Matrix {
  checkList(name, value, rows);
  const first = value[0];
  checkList(`${name}[0]`, first, columns);
  checkLimit(`the number of entries of ${name}`, value.length * first.length, LIMITS.entries);
  for (let i = 0; i < value.length; i++) checkVector(`${name}[${i}]`, value[i], first.length);
}
