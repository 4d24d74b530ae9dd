// Pieces for correct solvers, written from the paper's equations. They share no code with the package.
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';

export const KINDS = ['lasso', 'transport', 'sparse-transport'];

export function dot(a, b) {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export const sum = (v) => v.reduce((total, t) => total + t, 0);
export const norm = (v) => Math.sqrt(dot(v, v));
export const largest = (v) => v.reduce((most, t) => Math.max(most, Math.abs(t)), 0);
export const minus = (a, b) => a.map((t, i) => t - b[i]);
export const scaled = (factor, v) => v.map((t) => factor * t);
export const apply = (rows, v) => rows.map((row) => dot(row, v));
export const transpose = (A) => A[0].map((_, j) => A.map((row) => row[j]));
export const shrink = (v, by) => v.map((t) => Math.sign(t) * Math.max(Math.abs(t) - by, 0));
export const zeros = ({ A, cost, edges }) => (A?.[0] ?? edges ?? cost.flat()).map(() => 0);

/** rows·rowsᵀ + shift·I */
const gram = (rows, shift) =>
  new Matrix(rows.map((a, i) => rows.map((b, j) => dot(a, b) + (i === j ? shift : 0))));

function factorise(matrix) {
  const L = new CholeskyDecomposition(matrix).lowerTriangularMatrix.to2DArray();
  return (q) => {
    const x = [...q];
    for (let i = 0; i < x.length; i++) {
      for (let j = 0; j < i; j++) x[i] -= L[i][j] * x[j];
      x[i] /= L[i][i];
    }
    for (let i = x.length - 1; i >= 0; i--) {
      for (let j = i + 1; j < x.length; j++) x[i] -= L[j][i] * x[j];
      x[i] /= L[i][i];
    }
    return x;
  };
}

// Three ways to apply (AᵀA + cI)⁻¹, for (5.12).

export const cholesky = (A, c) => factorise(gram(transpose(A), c));

export function woodbury(A, c) {
  const [At, inner] = [transpose(A), factorise(gram(A, c))];
  return (q) => scaled(1 / c, minus(q, apply(At, inner(apply(A, q)))));
}

export function spectral(A, c) {
  const eigen = new EigenvalueDecomposition(gram(transpose(A), 0), { assumeSymmetric: true });
  const V = eigen.eigenvectorMatrix.to2DArray();
  const [Vt, values] = [transpose(V), eigen.realEigenvalues];
  return (q) =>
    apply(
      V,
      apply(Vt, q).map((t, i) => t / (Math.max(values[i], 0) + c)),
    );
}

export const smallerSide = (A, c) => (A.length < A[0].length ? woodbury : cholesky)(A, c);

// Three ways to project onto {x ≥ 0, Σx = total}.

const clip = (v, threshold) => v.map((t) => Math.max(t - threshold, 0));

export function bySorting(v, total) {
  let [running, threshold] = [-total, -Infinity];
  v.toSorted((a, b) => b - a).forEach((t, k) => (threshold = Math.max(threshold, (running += t) / (k + 1))));
  return clip(v, threshold);
}

export function byMichelot(v, total) {
  for (let active = v; ;) {
    const threshold = (sum(active) - total) / active.length;
    const kept = active.filter((t) => t > threshold);
    if (kept.length === active.length || kept.length === 0) return clip(v, threshold);
    active = kept;
  }
}

export function byBisection(v, total) {
  let high = Math.max(...v);
  let low = high - total;
  for (let k = 0; k < 60; k++) {
    const middle = (low + high) / 2;
    if (v.reduce((mass, t) => mass + Math.max(t - middle, 0), 0) > total) low = middle;
    else high = middle;
  }
  return clip(v, low);
}

/** The maps v ↦ argmin f(x) + (c/2)‖x − v‖², and the same for g: (5.12)-(5.13) or (5.17)-(5.18). */
export function proxes(problem, c, inverse, project) {
  if (problem.kind === 'lasso') {
    const [solve, Atb] = [inverse(problem.A, c), apply(transpose(problem.A), problem.b)];
    return [(v) => solve(v.map((t, i) => Atb[i] + c * t)), (v) => shrink(v, problem.nu / c)];
  }
  const edges = problem.edges ?? problem.cost.flatMap((row, i) => row.map((cost, j) => [i, j, cost]));
  return [problem.supply, problem.demand].map((masses, end) => {
    const stars = masses.map((_, node) => edges.flatMap((edge, e) => (edge[end] === node ? [e] : [])));
    return (v) => {
      const flow = [...v];
      stars.forEach((star, node) => {
        const shifted = star.map((e) => v[e] - edges[e][2] / (2 * c));
        project(shifted, masses[node]).forEach((t, k) => (flow[star[k]] = t));
      });
      return flow;
    };
  });
}

export const proxWith = (project) => (f, point, step) => ({
  x: f.kind === 'l1' ? shrink(point, step * f.weight) : project(point, f.total),
});

// Stopping rules. A state has x, z, multiplier, and `dual`, the subgradient that its last step left.

export const maxNormRule = ({ x, z, dual }, tolerance) =>
  Math.max(largest(minus(x, z)), largest(dual)) <= tolerance;

export const twoNormRule = ({ x, z, dual }, tolerance) => Math.max(norm(minus(x, z)), norm(dual)) < tolerance;

/** Section 3.3.1 of Boyd et al., with equal absolute and relative tolerances. */
export const boydRule = ({ x, z, multiplier, dual }, tolerance) =>
  norm(minus(x, z)) < tolerance * (Math.sqrt(x.length) + Math.max(norm(x), norm(z))) &&
  norm(dual) < tolerance * (Math.sqrt(x.length) + norm(multiplier));

/** (5.14) at z. */
export function paperRule(state, tolerance, { kind, A, b, nu }) {
  if (kind !== 'lasso') return maxNormRule(state, tolerance);
  const residual = minus(apply(A, state.z), b);
  return state.z.every((t, j) => {
    const slope = A.reduce((total, row, i) => total + row[j] * residual[i], 0);
    return (t === 0 ? Math.abs(slope) - nu : Math.abs(slope + nu * Math.sign(t))) <= tolerance;
  });
}

/** `solve` and `iterate` from an endless sequence of states. */
export function operations(states, rule) {
  return {
    solve(problem, options) {
      let iterations = 0;
      for (const state of states(problem, options)) {
        const solved = rule(state, options.tolerance, problem);
        if (++iterations === options.maxIterations || solved)
          return { status: solved ? 'solved' : 'iteration-limit', x: state.z, iterations };
      }
    },
    iterate(problem, options, steps) {
      for (const { x, z, multiplier } of states(problem, options))
        if (--steps === 0) return { x, z, multiplier };
    },
  };
}
