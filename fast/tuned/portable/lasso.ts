// The steps of a wide lasso. Each costs p² plus p for every column near the support, not pn.
import { applyInverse, Columns, dotAll, dotChosen } from './columns.js';
import { assignSparse, freeSlots, Lasso, liveLength, sparseEntry } from './implicit.js';
import { int, type Int, real, type Real, setInt, setReal } from './memory.js';
import { Screen, updateScreen } from './screen.js';
import { bump, combine, copy, scaledDifference } from './vectors.js';

const STEPS_BETWEEN_SWEEPS: Int = 128;

/** With v = target − λ/c = Aᵀu + e, (5.12) is x = Aᵀ(AAᵀ + cI)⁻¹(b − Ae + cu) + e. */
export function lassoXStep(L: Int, target: Int, multiplier: Int, c: Real, out: Int): void {
  const C = int(L + Lasso.Matrix);
  const p = int(L + Lasso.P);
  const vector = int(C + Columns.Vector);
  combine(liveLength(L), 1, target, -1 / c, multiplier, out);
  scaledDifference(p, 1, int(L + Lasso.B), out + p, vector);
  combine(p, 1, vector, c, out, vector);
  applyInverse(C, c);
  copy(p, int(C + Columns.Result), out);
}

/** Lists the columns for which |aⱼᵀu + eⱼ| < ν cannot be proved. */
function chooseColumns(L: Int, point: Int, nu: Real): Int {
  const screen = int(L + Lasso.Screening);
  const candidates = updateScreen(screen, nu);
  const radius = real(int(screen + Screen.Radius));
  const correlation = int(screen + Screen.Correlation);
  const chosen = int(int(L + Lasso.Matrix) + Columns.Chosen);
  const norms = int(int(L + Lasso.Matrix) + Columns.Norms);
  const columnAt = int(L + Lasso.ColumnAt);
  const live = liveLength(L);
  let count = 0;
  for (let k = 0; k < candidates; k++) {
    const j = int(int(screen + Screen.Order) + k);
    if (int(int(L + Lasso.SlotOf) + j) === 0) setInt(chosen + count++, j);
  }
  for (let slot = 2 * int(L + Lasso.P); slot < live; slot++) {
    const j = int(columnAt + slot);
    if (!(Math.abs(real(correlation + j) + real(point + slot)) + real(norms + j) * radius < nu))
      setInt(chosen + count++, j);
  }
  return count;
}

/** With c·target + λ = Aᵀu + e, (5.13) is zⱼ = shrink(aⱼᵀu + eⱼ, ν)/c. Returns the live length. */
export function lassoZStep(L: Int, target: Int, multiplier: Int, c: Real, out: Int, nu: Real): Int {
  const C = int(L + Lasso.Matrix);
  const screen = int(L + Lasso.Screening);
  const chosen = int(C + Columns.Chosen);
  combine(liveLength(L), c, target, 1, multiplier, out);
  copy(int(L + Lasso.P), out, int(C + Columns.Vector));
  const count = chooseColumns(L, out, nu);
  const centred = real(int(screen + Screen.Radius)) === 0;
  if (!centred) dotChosen(C, count);
  let support = 0;
  for (let k = 0; k < count; k++) {
    const j = int(chosen + k);
    const value =
      real(centred ? int(screen + Screen.Correlation) + j : int(C + Columns.Result) + k) +
      sparseEntry(L, out, j);
    if (Math.abs(value) <= nu) continue;
    setInt(chosen + support, j);
    setReal(int(C + Columns.Weights) + support++, (value > 0 ? value - nu : value + nu) / c);
  }
  assignSparse(L, support, out);
  if (bump(L + Lasso.Steps, 1) % STEPS_BETWEEN_SWEEPS === STEPS_BETWEEN_SWEEPS - 1) freeSlots(L, out);
  return liveLength(L);
}

/** The worst error of (5.14) on the first `count` columns of a list, whose correlations are in Result. */
function worstError(L: Int, z: Int, nu: Real, list: Int, count: Int): Real {
  const C = int(L + Lasso.Matrix);
  let worst: Real = 0;
  for (let k = 0; k < count; k++) {
    const j = int(int(C + list) + k);
    const correlation = real(int(C + Columns.Result) + k);
    const value = sparseEntry(L, z, j);
    const error = value === 0 ? Math.abs(correlation) - nu : Math.abs(correlation - (value > 0 ? nu : -nu));
    if (error <= worst) continue;
    setInt(L + Lasso.Violator, j);
    worst = Math.max(worst, error);
  }
  return worst;
}

/** (5.14): on the last violator, then on the support, and only if those pass on all. Leaves b − Az in Vector. */
export function lassoResidual(L: Int, z: Int, nu: Real, cutoff: Real): Real {
  const C = int(L + Lasso.Matrix);
  const p = int(L + Lasso.P);
  const chosen = int(C + Columns.Chosen);
  scaledDifference(p, 1, int(L + Lasso.B), z + p, int(C + Columns.Vector));
  setInt(chosen, int(L + Lasso.Violator));
  dotChosen(C, 1);
  let worst = worstError(L, z, nu, Columns.Chosen, 1);
  if (worst > cutoff) return worst;
  let support = 0;
  for (let slot = 2 * p; slot < liveLength(L); slot++) {
    if (real(z + slot) !== 0) setInt(chosen + support++, int(int(L + Lasso.ColumnAt) + slot));
  }
  dotChosen(C, support);
  worst = worstError(L, z, nu, Columns.Chosen, support);
  if (worst > cutoff) return worst;
  dotAll(C);
  return worstError(L, z, nu, Columns.All, int(C + Columns.Count));
}
