import type { LassoProblem } from '../../problem/types.js';
import { stationarityError } from '../plain/lasso.js';
import type { Splitting, State } from '../splitting.js';
import { combine, copy, dot, softThreshold } from '../vectors.js';
import type { Columns } from './columns.js';
import { ImplicitVectors } from './implicit-vectors.js';
import { Screen } from './screen.js';

const STEPS_BETWEEN_SWEEPS = 128;

/** Lasso with p < n. A step costs p² plus p for each column near the support, not pn. */
export class WideLasso extends ImplicitVectors implements Splitting {
  private readonly b: Float64Array;
  private readonly nu: number;
  private readonly screen: Screen;
  private steps = 0;
  /** The column that violated (5.14) most last time. */
  private violator = 0;

  constructor({ b, nu }: LassoProblem, columns: Columns) {
    super(columns);
    this.b = Float64Array.from(b);
    this.nu = nu;
    this.screen = new Screen(columns, nu);
  }

  /** With v = target − λ/c = Aᵀu + e, (5.12) is x = Aᵀ(AAᵀ + cI)⁻¹(b − Ae + cu) + e. */
  xStep(target: Float64Array, multiplier: Float64Array, c: number, out: Float64Array): void {
    const { columns, b, p } = this;
    const { vector } = columns;
    combine(this.xLength, 1, target, -1 / c, multiplier, out);
    for (let i = 0; i < p; i++) vector[i] = b[i] - out[p + i] + c * out[i];
    columns.applyInverse(c);
    copy(p, columns.result, out);
  }

  /** With c·target + λ = Aᵀu + e, (5.13) is zⱼ = shrink(aⱼᵀu + eⱼ, ν)/c. */
  zStep(target: Float64Array, multiplier: Float64Array, c: number, out: Float64Array): void {
    const { columns } = this;
    combine(this.zLength, c, target, 1, multiplier, out);
    copy(this.p, out, columns.vector);
    const support = this.shrinkChosen(this.chooseColumns(out), out, c);
    out.fill(0, 0, this.zLength);
    this.assignSparse(support, out);
    if (++this.steps % STEPS_BETWEEN_SWEEPS === 0) this.freeSlots(out);
  }

  /** Lists the columns for which |aⱼᵀu + eⱼ| < ν cannot be proved. */
  private chooseColumns(point: Float64Array): number {
    const { screen, slotOf, columnAt, nu, zLength } = this;
    const { chosen, norms } = this.columns;
    const candidates = screen.update();
    const { order, correlation, radius } = screen;
    let count = 0;
    for (let k = 0; k < candidates; k++) if (slotOf[order[k]] === 0) chosen[count++] = order[k];
    for (let slot = 2 * this.p; slot < zLength; slot++) {
      const j = columnAt[slot];
      if (!(Math.abs(correlation[j] + point[slot]) + norms[j] * radius < nu)) chosen[count++] = j;
    }
    return count;
  }

  /** Keeps the chosen columns that z uses, with their coefficients as weights. */
  private shrinkChosen(count: number, point: Float64Array, c: number): number {
    const { columns, slotOf, nu } = this;
    const { chosen, weights, result } = columns;
    const { centred, correlation } = this.screen;
    if (!centred) columns.dotChosen(count);
    let support = 0;
    for (let k = 0; k < count; k++) {
      const j = chosen[k];
      const value = softThreshold(
        (centred ? correlation[j] : result[k]) + (slotOf[j] === 0 ? 0 : point[slotOf[j]]),
        nu,
      );
      if (value === 0) continue;
      chosen[support] = j;
      weights[support++] = value / c;
    }
    return support;
  }

  /** Leaves b − Az in `columns.vector`. */
  private misfit(z: Float64Array): Float64Array {
    const { vector } = this.columns;
    for (let i = 0; i < this.p; i++) vector[i] = this.b[i] - z[this.p + i];
    return vector;
  }

  /** The worst error of (5.14) on the first `count` chosen columns, or on all. */
  private worstError(z: Float64Array, count: number, all: boolean): number {
    const { columns, slotOf, nu } = this;
    const { chosen, result } = columns;
    if (all) columns.dotAll();
    else columns.dotChosen(count);
    let worst = 0;
    for (let k = 0; k < count; k++) {
      const j = all ? k : chosen[k];
      const error = stationarityError(result[k], slotOf[j] === 0 ? 0 : z[slotOf[j]], nu);
      if (error > worst) this.violator = j;
      worst = Math.max(worst, error);
    }
    return worst;
  }

  /** (5.14): on the last violator, then on the support, and only if those pass on every column. */
  residual({ z }: State, cutoff: number): number {
    const { chosen, count } = this.columns;
    this.misfit(z);
    chosen[0] = this.violator;
    let worst = this.worstError(z, 1, false);
    if (worst > cutoff) return worst;
    let support = 0;
    for (let slot = 2 * this.p; slot < this.zLength; slot++)
      if (z[slot] !== 0) chosen[support++] = this.columnAt[slot];
    worst = this.worstError(z, support, false);
    return worst > cutoff ? worst : this.worstError(z, count, true);
  }

  objective({ z }: State): number {
    const misfit = this.misfit(z);
    let size = 0;
    for (let slot = 2 * this.p; slot < this.zLength; slot++) size += Math.abs(z[slot]);
    return dot(this.p, misfit, misfit) / 2 + this.nu * size;
  }

  acceptStart(state: State, tolerance: number): boolean {
    if (!(this.residual(state, tolerance) <= tolerance)) return false;
    state.multiplier.fill(0).set(this.misfit(state.z));
    return true;
  }
}
