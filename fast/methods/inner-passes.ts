// The two ways of lowering L_c(x, z, λ) with λ fixed. Each pass leaves a subgradient in (y_x, y_z).
import type { Splitting, State } from '../splitting.js';

type InnerPass = (c: number) => void;

/** (5.10)-(5.11), with y_x = cMᵀ(z_old − z_new) and y_z = 0. */
export function gaussSeidelPass(splitting: Splitting, { x, z, multiplier, yx }: State): InnerPass {
  const { copy } = splitting.ops;
  const previousZ = splitting.zVector();
  return (c) => {
    splitting.xStep(z, multiplier, c, x);
    copy(splitting.zLength, z, previousZ);
    splitting.zStep(splitting.applyM(x), multiplier, c, z);
    splitting.transposedDifference(c, previousZ, z, yx);
  };
}

/**
 * Figure 2, tested at the minimisers (x, z), where y_x = cMᵀ(z̄ − z) and y_z = cM(x̄ − x). At the
 * averages themselves a nonsmooth g keeps a large subgradient, since its zeros are only approached.
 */
export function diagonalPass(
  splitting: Splitting,
  { x, z, multiplier, yx, yz }: State,
  tau: number,
): InnerPass {
  const { blend, copy, scaledDifference } = splitting.ops;
  const averageX = splitting.xVector();
  const averageZ = splitting.zVector();
  const change = splitting.xVector();
  copy(splitting.xLength, x, averageX);
  copy(splitting.zLength, z, averageZ);
  return (c) => {
    splitting.xStep(averageZ, multiplier, c, x);
    splitting.zStep(splitting.applyM(averageX), multiplier, c, z);
    splitting.transposedDifference(c, averageZ, z, yx);
    scaledDifference(splitting.xLength, c, averageX, x, change);
    copy(splitting.zLength, splitting.applyM(change), yz);
    blend(splitting.xLength, tau, x, averageX);
    blend(splitting.zLength, tau, z, averageZ);
  };
}
