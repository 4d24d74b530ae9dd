// One ADMM that can be written in any style, right or wrong. A style that sets nothing is the paper's.
import { Random } from '../../../problem/random.js';
import * as parts from '../solvers/parts.js';
import { updatesOf } from './updates.js';

const { apply, cholesky, minus, norm, scaled, transpose, zeros } = parts;

/** The factor on each term of the three updates, by the update that it belongs to. */
export const COEFFICIENTS = {
  'x-step': ['gram', 'ridge', 'data', 'zInX', 'multiplierInX'],
  'z-step': ['threshold', 'xInZ', 'multiplierInZ'],
  multiplier: ['memory', 'xInMultiplier', 'zInMultiplier'],
};

const ALL_ONES = Object.fromEntries(Object.values(COEFFICIENTS).flatMap((names) => names.map((n) => [n, 1])));

const correlations = ({ A, b }) => apply(transpose(A), b);

/** Each gives the first x and z, and the first multiplier if it is not zero. */
const STARTS = {
  zero: (problem) => ({ point: zeros(problem) }),
  ones: (problem) => ({ point: zeros(problem).fill(1) }),
  correlations: (problem) => ({ point: scaled(1 / problem.A.length, correlations(problem)) }),
  ridge: (problem, c) => ({ point: cholesky(problem.A, c)(correlations(problem)) }),
  random(problem, _c, random) {
    const draw = () => zeros(problem).map(() => random.normal());
    return { point: draw(), multiplier: draw() };
  },
};

const FIRST_PENALTIES = {
  given: (c) => c,
  doubled: (c) => 2 * c,
  inverse: (c) => 1 / c,
  own: () => 1.7,
};

/** Residual balancing. The penalty settles after 200 steps, as the theory requires. */
const balance = (period) => (c, state) => {
  if (state.count % period !== 0 || state.count > 200) return c;
  const primal = norm(minus(state.x, state.z));
  const dual = norm(state.dual);
  if (primal > 10 * dual) return 2 * c;
  return dual > 10 * primal ? c / 2 : c;
};

const SCHEDULES = {
  constant: (c) => c,
  balanced: balance(1),
  'balanced every tenth step': balance(10),
  'grows to a cap': (c, { count }) => (count <= 15 ? 1.1 * c : c),
  'grows without bound': (c) => Math.min(1.5 * c, 1e300),
};

const mix = (p, a, q, b) => a.map((t, i) => p * t + q * b[i]);

/** One iteration. Whichever block runs second sees the first one relaxed. */
function advance({ x, z, multiplier }, c, { f, g, k, style, rho, length }) {
  const xStep = (target) => f(mix(k.zInX, target, -k.multiplierInX / c, multiplier), c, x);
  const zStep = (target) => g(mix(k.xInZ, target, k.multiplierInZ / c, multiplier), c, z);
  const ascend = (left, right) =>
    mix(k.memory, multiplier, length * c, mix(k.xInMultiplier, left, -k.zInMultiplier, right));
  if (style.order === 'z-first') {
    const newZ = zStep(x);
    const relaxed = mix(rho, newZ, 1 - rho, x);
    const newX = xStep(relaxed);
    return { x: newX, z: newZ, multiplier: ascend(newX, relaxed), dual: mix(c, x, -c, newX) };
  }
  const newX = xStep(z);
  // The symmetric method also updates the multiplier between the two steps.
  if (style.symmetricStep) multiplier = ascend(newX, z);
  const relaxed = mix(rho, newX, 1 - rho, z);
  const newZ = zStep(relaxed);
  const ascended = ascend(style.relaxesOnlyZStep ? newX : relaxed, newZ);
  return { x: newX, z: newZ, multiplier: ascended, dual: mix(c, z, -c, newZ) };
}

/** The start, and then the state after each iteration, without end. */
export function* states(problem, options, style, random = new Random(1)) {
  let c = FIRST_PENALTIES[style.penalty ?? 'given'](options.penalty);
  const relaxation = style.ownRelaxation ?? options.relaxation;
  const k = { ...ALL_ONES, ...style.coefficients?.(problem, options) };
  const lagrangian = style.form === 'lagrangian';
  const setting = {
    ...updatesOf(problem, style, k),
    k,
    style,
    rho: lagrangian ? 1 : relaxation,
    length: style.symmetricStep ?? (lagrangian ? relaxation : 1),
  };
  const { point, multiplier = zeros(problem) } = STARTS[style.start ?? 'zero'](problem, c, random);
  let state = { x: point, z: point, multiplier, penalty: c, count: 0 };
  for (;;) {
    yield state;
    const old = { x: state.x, z: state.z };
    state = { ...advance(state, c, setting), old, penalty: c, count: state.count + 1 };
    c = (style.nextPenalty ?? SCHEDULES[style.schedule ?? 'constant'])(c, state);
  }
}
