// A float64 guess at the support and signs of a lasso optimum. It saves exact pivots and is never trusted.
import type { LassoProblem } from '../../problem/types.js';

export interface SignedColumn {
  index: number;
  sign: number;
}

interface Active extends SignedColumn {
  value: number;
  /** Products with the active columns up to this one, and this row of their Cholesky factor. */
  gram: number[];
  factor: number[];
}

/** Violations and pivots below this fraction of their scale may be rounding. */
const NOISE = 1e-13;

function dot(a: ArrayLike<number>, b: ArrayLike<number>, length = a.length): number {
  let total = 0;
  for (let i = 0; i < length; i++) total += a[i] * b[i];
  return total;
}

function forward(active: Active[], rhs: number[]): number[] {
  const result: number[] = [];
  for (const [i, { factor }] of active.entries()) result.push((rhs[i] - dot(result, factor)) / factor[i]);
  return result;
}

function backward(active: Active[], rhs: number[]): number[] {
  const result = rhs.slice(0, active.length);
  for (let i = active.length - 1; i >= 0; i--) {
    result[i] /= active[i].factor[i];
    for (let j = 0; j < i; j++) result[j] -= result[i] * active[i].factor[j];
  }
  return result;
}

function refactorFrom(active: Active[], first: number): void {
  for (let i = first; i < active.length; i++) {
    const { gram } = active[i];
    const row = forward(active.slice(0, i), gram);
    const pivot = gram[i] - dot(row, row);
    active[i].factor = [...row, pivot > NOISE * gram[i] ? Math.sqrt(pivot) : 0];
  }
}

/** Moves toward the minimiser for the present signs, dropping each column that reaches zero first. */
function descend(active: Active[], target: (column: SignedColumn) => number): void {
  while (active.length > 0) {
    const newest = active.at(-1)!;
    const dependent = newest.factor.at(-1) === 0;
    const direction = dependent
      ? [...backward(active.slice(0, -1), newest.factor).map((t) => -t * newest.sign), newest.sign]
      : backward(active, forward(active, active.map(target))).map((x, i) => x - active[i].value);
    const reach = active.map(({ value, sign }, i) =>
      sign * direction[i] < 0 ? -value / direction[i] : Infinity,
    );
    const step = Math.min(dependent ? Infinity : 1, ...reach);
    const blocking = step < Infinity ? reach.indexOf(step) : active.length - 1;
    if (step < Infinity) active.forEach((column, i) => (column.value += step * direction[i]));
    if (blocking < 0) return;
    active.splice(blocking, 1);
    for (const { gram } of active.slice(blocking)) gram.splice(blocking, 1);
    refactorFrom(active, blocking);
  }
}

/** Lawson and Hanson's active-set method, on signed columns. Stops early past `maxSupport` columns. */
export function guessSupport({ A, b, nu }: LassoProblem, maxSupport: number): SignedColumn[] {
  const columns = Array.from(A[0], (_, j) => Float64Array.from(A, (row) => row[j]));
  const norms = columns.map((column) => Math.sqrt(dot(column, column)));
  const active: Active[] = [];
  const floor = NOISE * Math.sqrt(dot(b, b));
  // Rounding can make the method cycle; it normally needs about one round for each column it keeps.
  const rounds = 10 * Math.min(b.length, columns.length) + 20;
  for (let round = 0; round < rounds && active.length <= maxSupport; round++) {
    const misfit = Float64Array.from(b);
    for (const { index, value } of active) columns[index].forEach((entry, i) => (misfit[i] -= value * entry));
    const taken = new Set(active.map(({ index }) => index));
    let [worst, entering] = [floor, { index: -1, sign: 0 }];
    columns.forEach((column, index) => {
      const correlation = dot(column, misfit);
      const violation = (Math.abs(correlation) - nu) / norms[index];
      if (violation > worst && !taken.has(index))
        [worst, entering] = [violation, { index, sign: Math.sign(correlation) }];
    });
    if (entering.index < 0) break;
    const gram = [...active, entering].map(({ index }) => dot(columns[index], columns[entering.index]));
    active.push({ ...entering, value: 0, gram, factor: [] });
    refactorFrom(active, active.length - 1);
    descend(active, ({ index, sign }) => dot(columns[index], b) - nu * sign);
  }
  return active.map(({ index, sign }) => ({ index, sign }));
}
