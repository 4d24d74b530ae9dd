import { Decimal } from 'decimal.js';
import type { Arithmetic, Mat, Real, Vec } from './arithmetic.js';

export const add = (a: Vec, b: Vec): Vec => a.map((value, i) => value.plus(b[i]));
export const subtract = (a: Vec, b: Vec): Vec => a.map((value, i) => value.minus(b[i]));
/** A plain number here must be exact in decimal, such as −1 or 2. */
export const scale = (factor: Real, a: Vec): Vec => a.map((value) => value.times(factor));
/** a + factor·b */
export const addScaled = (a: Vec, factor: Real, b: Vec): Vec => add(a, scale(factor, b));
/** weight·a + (1 − weight)·b */
export const mix = (weight: Decimal, a: Vec, b: Vec): Vec =>
  addScaled(scale(weight, a), weight.neg().plus(1), b);

export const larger = (a: Decimal, b: Decimal): Decimal => (a.isNaN() || a.gte(b) ? a : b);
export const smaller = (a: Decimal, b: Decimal): Decimal => (a.isNaN() || a.lte(b) ? a : b);

/** The sum of nothing. Being exact, it needs no precision of its own. */
const EMPTY = new Decimal(0);

export const sum = (a: Vec): Decimal => a.reduce((total, value) => value.plus(total), EMPTY);
export const dot = (a: Vec, b: Vec): Decimal => sum(a.map((value, i) => value.times(b[i])));
export const squaredNorm = (a: Vec): Decimal => dot(a, a);
export const norm = (a: Vec): Decimal => squaredNorm(a).sqrt();
export const maxNorm = (a: Vec): Decimal => a.reduce((most, value) => larger(value.abs(), most), EMPTY);

export const multiply = (A: Mat, v: Vec): Vec => A.map((row) => dot(row, v));
export const transpose = (A: Mat): Mat => A[0].map((_, j) => A.map((row) => row[j]));
/** AAᵀ */
export const rowGram = (A: Mat): Mat => A.map((row) => multiply(A, row));
export const toNumbers = (a: Vec): number[] => a.map((value) => value.toNumber());

/**
 * Factorises a positive semidefinite S as LDLᵀ, and returns a solver of Sx = v. Where S is singular,
 * the free unknowns are 0, and the solution is NaN if there is none.
 */
function factorise(S: Mat, arithmetic: Arithmetic): (v: Vec, knownSolvable?: boolean) => Vec {
  const { zero, epsilon } = arithmetic;
  const L: Mat = [];
  const D: Vec = [];
  for (const [i, row] of S.entries()) {
    const scaled: Vec = [];
    for (let j = 0; j < i; j++) scaled.push(row[j].minus(dot(L[j], scaled)));
    L.push(scaled.map((value, j) => (D[j].isZero() ? zero : value.div(D[j]))));
    const pivot = row[i].minus(dot(L[i], scaled));
    // A pivot within 1e8 roundings of its diagonal entry is a zero that rounding, amplified by earlier pivots, has filled.
    D.push(pivot.abs().lte(row[i].times(epsilon).times(1e8)) ? zero : pivot);
  }
  return (v, knownSolvable) => {
    const forward: Vec = [];
    for (const [i, value] of v.entries()) forward.push(value.minus(dot(L[i], forward)));
    const x = forward.map((value, i) => {
      if (!D[i].isZero()) return value.div(D[i]);
      return knownSolvable || value.abs().lte(maxNorm(v).times(epsilon.sqrt())) ? zero : arithmetic.of(NaN);
    });
    for (let i = x.length - 1; i > 0; i--) {
      for (let j = 0; j < i; j++) x[j] = x[j].minus(L[i][j].times(x[i]));
    }
    return x;
  };
}

/** A solver of (P + cR)x = v, which keeps the factors of the latest c. R defaults to I. */
export function shiftedSolver(
  arithmetic: Arithmetic,
  P: Mat,
  R?: Mat,
): (c: Decimal, v: Vec, knownSolvable?: boolean) => Vec {
  let latest: { c: Decimal; solve: ReturnType<typeof factorise> } | undefined;
  return (c, v, knownSolvable) => {
    if (!latest?.c.eq(c)) {
      const S = P.map((row, i) => (R ? addScaled(row, c, R[i]) : row.with(i, row[i].plus(c))));
      latest = { c, solve: factorise(S, arithmetic) };
    }
    return latest.solve(v, knownSolvable);
  };
}
