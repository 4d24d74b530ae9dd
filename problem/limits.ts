import { InputError } from './errors.js';

const MEBIBYTE = 2 ** 20;

/** Each limit is far above real use, and low enough that reaching it does not exhaust Node's heap. */
export const LIMITS = {
  /** Also the decompressed size. V8's longest string is 512 MiB. */
  fileBytes: 400 * MEBIBYTE,
  /** Entries of one matrix, or edges of one graph. */
  entries: 50_000_000,
  /** The side of a matrix that is factorised: 8,000² doubles are 512 MB. */
  factorSide: 8_000,
  /** Length of one vector. */
  dimension: 10_000_000,
  /** Nonzero coefficients in a lasso certificate. The exact solve is cubic: minutes at this size. */
  certifiedSupport: 1_000,
  protocolLineBytes: 64 * MEBIBYTE,
  /** What an adapter may log while it answers one request. */
  logBytes: 16 * MEBIBYTE,
  minPrecision: 20,
  maxPrecision: 1_000,
} as const;

export function checkLimit(what: string, value: number, limit: number): void {
  if (value > limit) {
    const [found, most] = [value, limit].map((count) => count.toLocaleString('en-US'));
    throw new InputError('limit', `${what} is ${found}; the limit is ${most}`);
  }
}
