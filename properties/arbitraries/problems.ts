// Problems built backwards from a KKT point, so that no solver is needed to know it.
import fc, { type Arbitrary } from 'fast-check';
import { times } from '../../problem/lists.js';
import type { Edge } from '../../problem/types.js';
import { FUNCTION_KINDS } from '../backend.js';
import type { DataProblem } from '../conditioning.js';
import { admissible, plantFunction, recipe, rescaleFunction, share } from './functions.js';
import { apply, columnsOf, entry, gram, grid, inner, list, scaled, side, type Units } from './numbers.js';

export interface Planted {
  problem: DataProblem;
  optimum: { x: number[]; z: number[]; multiplier: number[] };
  /** The hard cases that it is an instance of. */
  classes: string[];
}

const labels = (flags: Record<string, boolean>): string[] => Object.keys(flags).filter((name) => flags[name]);
const oftenZero = fc.oneof(entry, fc.constant(0));

/** The residual r = b − Ax starts with 1, so a column's first entry can be set to give aᵀr = λ. */
export function plantedLasso(illConditioned: boolean): Arbitrary<Planted> {
  const sorts = [
    'free',
    'free',
    'free',
    'free',
    'zero column',
    'duplicate columns',
    illConditioned ? 'ill-conditioned' : 'free',
  ];
  const choices = side.chain((rows) =>
    fc.record({
      nu: fc.constantFrom(1, 2, 0.5, 3, 0),
      rest: list(fc.integer({ min: -1, max: 1 }), rows - 1),
      columns: fc.array(
        fc.record({ sort: fc.constantFrom(...sorts), rest: list(entry, rows - 1), x: oftenZero, share }),
        { minLength: 1, maxLength: 5 },
      ),
    }),
  );
  return choices.map(({ nu, rest: residual, columns }) => {
    const built: { rest: number[]; x: number; sign: number }[] = [];
    const classes: string[] = [];
    for (const { sort, rest, x, share: inside } of columns) {
      const last = built.at(-1);
      if (sort === 'zero column') {
        built.push({ rest: scaled(0, rest), x: 0, sign: 0 });
      } else if (sort === 'free' || !last) {
        built.push({ rest, x, sign: Math.sign(x) || inside });
        continue;
      } else {
        const tilt = sort === 'ill-conditioned' ? 2 ** -12 : 0;
        built.push({
          rest: last.rest.map((t, i) => t + tilt * rest[i]),
          x: Math.trunc(last.sign) * Math.abs(x),
          sign: last.sign,
        });
      }
      classes.push(sort);
    }
    const A = columnsOf(built.map(({ rest, sign }) => [nu * sign - inner(rest, residual), ...rest]));
    const x = built.map((column) => column.x);
    const b = apply(A, x).map((fit, i) => fit + [1, ...residual][i]);
    const [p, n] = [A.length, x.length];
    const tie = built.some((column) => column.x === 0 && Math.abs(column.sign) === 1);
    classes.push(...labels({ '1 × 1': p * n === 1, wide: p < n, tall: p > n, tie, 'ν = 0': nu === 0 }));
    return {
      problem: { kind: 'lasso', A, b, nu },
      optimum: { x, z: x, multiplier: built.map(({ sign }) => nu * sign) },
      classes,
    };
  });
}

/** Costs are uᵢ + vⱼ on the edges in use and no less elsewhere. Then λ = (uᵢ − vⱼ)/2. */
export function plantedTransport(
  kind: 'transport' | 'sparse-transport',
  emptyNodes: boolean,
): Arbitrary<Planted> {
  const nodes = fc.array(entry, { minLength: 1, maxLength: 3 });
  const cell = fc.record({
    flow: oftenZero.map(Math.abs),
    excess: fc.nat(3),
    present: fc.constantFrom(true, true, false),
  });
  const choices = fc
    .tuple(nodes, nodes)
    .chain(([u, v]) => fc.tuple(fc.constant(u), fc.constant(v), list(cell, u.length * v.length)));
  return choices.map(([u, v, cells]) => {
    const all = cells.map(({ flow, excess, present }, e) => {
      const [i, j] = [Math.floor(e / v.length), e % v.length];
      const forced = emptyNodes ? e === 0 : i === j % u.length || j === i % v.length;
      const shipped = forced ? flow + 0.5 : flow;
      return { i, j, flow: shipped, cost: u[i] + v[j] + (shipped ? 0 : excess), present: present || forced };
    });
    const edges = kind === 'transport' ? all : all.filter(({ present }) => present).reverse();
    const mass = (at: 'i' | 'j', node: number): number =>
      edges.reduce((sum, edge) => sum + (edge[at] === node ? edge.flow : 0), 0);
    const [supply, demand] = [u.map((_, i) => mass('i', i)), v.map((_, j) => mass('j', j))];
    const x = edges.map(({ flow }) => flow);
    const problem: DataProblem =
      kind === 'transport'
        ? {
            kind,
            supply,
            demand,
            cost: times(u.length, (i) => times(v.length, (j) => all[i * v.length + j].cost)),
          }
        : { kind, supply, demand, edges: edges.map(({ i, j, cost }): Edge => [i, j, cost]) };
    const classes = labels({
      '1 × 1': all.length === 1,
      degenerate: x.filter(Boolean).length < u.length + v.length - 1,
      tie: edges.some(({ i, j, flow, cost }) => flow === 0 && cost === u[i] + v[j]),
      'node without mass': [...supply, ...demand].includes(0),
    });
    return { problem, optimum: { x, z: x, multiplier: edges.map(({ i, j }) => (u[i] - v[j]) / 2) }, classes };
  });
}

/** g has the subgradient λ at z = Mx, and f is the quadratic whose gradient at x is −Mᵀλ. */
export function plantedGeneral(always: { matrix?: boolean; definite?: boolean } = {}): Arbitrary<Planted> {
  const choices = fc
    .tuple(side, side, fc.constantFrom('M ≠ I', 'rank-deficient M', always.matrix ? 'M ≠ I' : 'M = I'))
    .chain(([n, rows, sort]) => {
      const m = sort === 'M = I' ? n : rows;
      // Mx would rarely have an exact Euclidean norm.
      const kinds = FUNCTION_KINDS.filter((kind) => kind !== 'l2' || sort === 'M = I');
      return fc.record({
        sort: fc.constant(sort),
        M: grid(m, n),
        x: list(oftenZero, n),
        B: grid(2, n),
        definite: fc.boolean(),
        g: recipe(fc.constantFrom(...kinds), m),
      });
    });
  return choices.map(({ sort, M: free, x: anywhere, B, definite, g: parts }) => {
    const x = admissible(parts.kind, anywhere);
    const signed = parts.kind === 'simplex' ? free.map((row) => row.map(Math.abs)) : free;
    const M =
      sort === 'M = I' ? undefined : signed.map((row) => (sort === 'M ≠ I' ? row : row.with(0, row[1] ?? 0)));
    const z = M ? apply(M, x) : x;
    const { f: g, v: multiplier } = plantFunction(parts, z);
    const Q = gram(B).map((row, i) => row.with(i, row[i] + Number(always.definite || definite)));
    const pull = M ? apply(columnsOf(M), multiplier) : multiplier;
    const q = apply(Q, x).map((t, i) => -t - pull[i]);
    return {
      problem: { kind: 'general', f: { kind: 'quadratic', Q, q }, g, ...(M && { M }) },
      optimum: { x, z, multiplier },
      classes: [sort, g.kind],
    };
  });
}

/** The same problem with x in units of `length` and subgradients in units of `slope`. */
export function rescaleProblem(problem: DataProblem, units: Units): DataProblem {
  const { length, slope } = units;
  if (problem.kind === 'general')
    return { ...problem, f: rescaleFunction(problem.f, units), g: rescaleFunction(problem.g, units) };
  if (problem.kind === 'lasso') {
    const loss = rescaleFunction({ kind: 'least-squares', A: problem.A, b: problem.b }, units);
    return { ...problem, ...loss, kind: 'lasso', nu: problem.nu * slope };
  }
  const masses = { supply: scaled(length, problem.supply), demand: scaled(length, problem.demand) };
  return problem.kind === 'transport'
    ? { ...problem, ...masses, cost: problem.cost.map((row) => scaled(slope, row)) }
    : { ...problem, ...masses, edges: problem.edges.map(([i, j, cost]): Edge => [i, j, cost * slope]) };
}
