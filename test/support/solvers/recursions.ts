// The paper's methods in different variables, each as an endless sequence of states.
import * as parts from './parts.js';

// Under vitest, each use of a named import is a getter call, which these loops would feel.
const { dot, largest, minus, proxes, scaled, zeros } = parts;

const startOf = (problem, { start }) => start ?? { z: zeros(problem), multiplier: zeros(problem) };

/** (4.23)-(4.25) and (4.28)-(4.30) as printed. `round` is applied to every stored number. */
export const unscaled = (inverse, project, round = (t) => t) =>
  function* (problem, options) {
    const { penalty: c, relaxation, form } = options;
    const [rho, length] = form === 'operator' ? [relaxation, 1] : [1, relaxation];
    const [proxF, proxG] = proxes(problem, c, inverse, project);
    let { z, multiplier } = startOf(problem, options);
    for (;;) {
      const old = z;
      const x = proxF(z.map((t, i) => round(t - multiplier[i] / c))).map(round);
      const target = x.map((t, i) => round(rho * t + (1 - rho) * old[i]));
      z = proxG(target.map((t, i) => round(t + multiplier[i] / c))).map(round);
      multiplier = multiplier.map((t, i) => round(t + length * c * (target[i] - z[i])));
      yield { x, z, multiplier, dual: scaled(c, minus(old, z)) };
    }
  };

/** The operator form with u = λ/c. */
export const scaledMultiplier = (inverse, project) =>
  function* (problem, options) {
    const { penalty: c, relaxation } = options;
    const [proxF, proxG] = proxes(problem, c, inverse, project);
    const start = startOf(problem, options);
    let [z, u] = [start.z, scaled(1 / c, start.multiplier)];
    for (;;) {
      const old = z;
      const x = proxF(minus(z, u));
      const point = x.map((t, i) => old[i] + relaxation * (t - old[i]) + u[i]);
      z = proxG(point);
      u = minus(point, z);
      yield { x, z, multiplier: scaled(c, u), dual: scaled(c, minus(old, z)) };
    }
  };

/** Douglas-Rachford in the one variable s = z + λ/c. */
export const douglasRachford = (inverse, project) =>
  function* (problem, { penalty: c, relaxation }) {
    const [proxF, proxG] = proxes(problem, c, inverse, project);
    let [s, z] = [zeros(problem), zeros(problem)];
    for (;;) {
      const old = z;
      const x = proxF(z.map((t, i) => 2 * t - s[i]));
      s = s.map((t, i) => t + relaxation * (x[i] - old[i]));
      z = proxG(s);
      yield { x, z, multiplier: scaled(c, minus(s, z)), dual: scaled(c, minus(old, z)) };
    }
  };

/** Residual balancing, as in Section 3.4.1 of Boyd et al. The penalty settles, so it converges. */
export const adaptive = (inverse, project) =>
  function* (problem, options) {
    let [state, { penalty }] = [undefined, options];
    for (let round = 0; ; round++) {
      const run = unscaled(inverse, project)(problem, { ...options, penalty, start: state });
      for (let k = 0; k < (round < 5 ? 10 : Infinity); k++) yield (state = run.next().value);
      const [primal, dual] = [largest(minus(state.x, state.z)), largest(state.dual)];
      if (primal > 10 * dual) penalty *= 2;
      else if (dual > 10 * primal) penalty /= 2;
    }
  };

/** Figures 1 and 2, and their exact versions. Gauss-Seidel is the case in which z sees the new x. */
export const multipliers = (inverse, project) =>
  function* (problem, options) {
    const { method, penalty: c, relaxation, tolerance, sigma = 0.99, anchor } = options;
    const { maxInnerIterations = problem.kind === 'lasso' ? 20_000 : 10_000 } = options;
    const seidel = method.startsWith('gs');
    const tau = seidel ? 1 : (options.tau ?? 0.5);
    const [proxF, proxG] = proxes(problem, c, inverse, project);
    let { z: zBar, multiplier } = startOf(problem, options);
    let xBar = zeros(problem);
    let w = [...xBar, ...xBar];
    for (let passes = 1; ; passes++) {
      const x = proxF(zBar.map((t, i) => t - multiplier[i] / c));
      if (seidel) xBar = x;
      const z = proxG(xBar.map((t, i) => t + multiplier[i] / c));
      const [point, gap] = [x.concat(z), minus(x, z)];
      const y = scaled(c, minus(zBar, z).concat(minus(xBar, x)));
      xBar = x.map((t, i) => tau * t + (1 - tau) * xBar[i]);
      zBar = z.map((t, i) => tau * t + (1 - tau) * zBar[i]);
      const accepted = method.endsWith('-re')
        ? (2 / c) * Math.abs(dot(minus(w, point), y)) + dot(y, y) <= sigma * dot(gap, gap)
        : largest(y) <= (tolerance / 10) * Math.min(1, c);
      if (!accepted && passes < maxInnerIterations) continue;
      multiplier = multiplier.map((t, i) => t + relaxation * c * gap[i]);
      w = anchor === 'reset' ? point : minus(w, scaled(c, y));
      passes = 0;
      yield { x, z, multiplier, dual: y };
    }
  };
