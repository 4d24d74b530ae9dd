import { Decimal } from 'decimal.js';
import { checkRange } from '../problem/checks.js';
import { LIMITS } from '../problem/limits.js';
import type { Matrix } from '../problem/types.js';
import { exactDecimal } from './dyadic.js';

export type Vec = Decimal[];
export type Mat = Vec[];
export type Real = number | Decimal;

export const DEFAULT_PRECISION = 50;

/** Decimal arithmetic at one precision. The global Decimal settings are never read or changed. */
export class Arithmetic {
  private readonly Number: Decimal.Constructor;
  readonly zero: Decimal;
  readonly one: Decimal;
  /** One unit in the last place of 1. */
  readonly epsilon: Decimal;

  constructor(readonly precision: number = DEFAULT_PRECISION) {
    const { minPrecision: least, maxPrecision: most } = LIMITS;
    const range = `a whole number of digits from ${least} to ${most}`;
    checkRange(
      'precision',
      precision,
      range,
      (digits) => Number.isInteger(digits) && digits >= least && digits <= most,
    );
    this.Number = Decimal.clone({ defaults: true, precision });
    this.zero = new this.Number(0);
    this.one = new this.Number(1);
    this.epsilon = new this.Number(`1e${1 - precision}`);
  }

  /** A double becomes its exact binary value, not its shortest spelling: 0.1 is not one tenth. */
  of(value: Real | string): Decimal {
    const inexact = typeof value === 'number' && Number.isFinite(value) && !Number.isSafeInteger(value);
    return new this.Number(inexact ? exactDecimal(value) : value);
  }

  vector(values: ArrayLike<Real | string>): Vec {
    return Array.from(values, (value) => this.of(value));
  }

  matrix(rows: Matrix): Mat {
    return rows.map((row) => this.vector(row));
  }

  zeros(length: number): Vec {
    return new Array<Decimal>(length).fill(this.zero);
  }
}
