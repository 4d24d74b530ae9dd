// Faults in ADMM's three updates. Most of these still reach the optimum.
import { type Fault, solverFaults } from '../fault.js';
import {
  between,
  gram,
  minus,
  plus,
  scaled,
  shiftedInverse,
  transposedCholeskyProduct,
  woodburyTerm,
} from '../textbook/algebra.js';
import {
  CORRECT,
  dualResidual,
  type Parts,
  primalResidual,
  type State,
  type Tuning,
} from '../textbook/parts.js';

export const retune = (change: (options: Tuning) => Partial<Tuning>): Partial<Parts> => ({
  options: (options) => ({ ...options, ...change(options) }),
});
const reshow = (change: (state: State) => Partial<State>): Partial<Parts> => ({
  show: (state) => ({ ...state, ...change(state) }),
});
const whenWide = (ridge: Parts['ridge']): Partial<Parts> => ({
  ridge: (A, c) => (A.length < A[0].length ? ridge : CORRECT.ridge)(A, c),
});

/** An operator-form step in which z aims at one point, and the multiplier moves by another. */
function mixedStep(aim: 'x' | 'relaxed', move: 'x' | 'relaxed'): Partial<Parts> {
  return {
    admmStep(run, state) {
      if (run.options.form !== 'operator') return CORRECT.admmStep(run, state);
      const x = run.xStep(state.z, state.multiplier, state.c);
      const points = { x, relaxed: between(run.options.relaxation, x, state.z) };
      const z = run.zStep(points[aim], state.multiplier, state.c);
      return { x, z, multiplier: plus(state.multiplier, minus(points[move], z), state.c) };
    },
  };
}

/** A correct step, after which the multiplier moves by another gap. */
function withGap(gap: (before: State, after: Pick<State, 'x' | 'z'>) => number[]): Partial<Parts> {
  return {
    admmStep(run, state) {
      const next = CORRECT.admmStep(run, state);
      return { ...next, multiplier: plus(state.multiplier, gap(state, next), state.c) };
    },
  };
}

/** Residual balancing, every tenth update. */
function balancingFactor(state: State): number {
  if (state.iterations === 0 || state.iterations % 10 !== 0) return 1;
  const [primal, dual] = [primalResidual(state), dualResidual(state)];
  return primal > 2 * dual ? 2 : dual > 2 * primal ? 0.5 : 1;
}

const distort = (error: (value: number, state: State) => number): Partial<Parts> => ({
  admmStep: (run, state) =>
    CORRECT.admmStep({ ...run, xStep: (...given) => run.xStep(...given).map((t) => error(t, state)) }, state),
});

export const updateFaults: Fault[] = [
  ...solverFaults('wide matrix', {
    'woodbury-factor': [
      'factorises I + AAᵀ for a wide A, where cI + AAᵀ belongs',
      whenWide((A, c) => {
        const term = woodburyTerm(A, 1);
        return (q) => scaled(1 / c, minus(q, term(q)));
      }),
    ],
    'woodbury-division': [
      'divides only the first term of Woodbury’s identity by c',
      whenWide((A, c) => {
        const term = woodburyTerm(A, c);
        return (q) => minus(scaled(1 / c, q), term(q));
      }),
    ],
    'woodbury-square': [
      'factorises I + AAᵀ and divides by c², where I + AAᵀ/c belongs',
      whenWide((A, c) => {
        const term = woodburyTerm(A, 1);
        return (q) => plus(scaled(1 / c, q), term(q), -1 / c ** 2);
      }),
    ],
  }),
  ...solverFaults('missing or misplaced term', {
    'cholesky-transposed': [
      'does the two triangular solves in the wrong order, or takes the upper Cholesky factor for the lower',
      { ridge: (A, c) => shiftedInverse(transposedCholeskyProduct(gram(A), c), 0) },
    ],
    'x-step-without-multiplier': ['leaves the multiplier out of the x-step', { xPoint: (z) => z }],
    'z-step-without-multiplier': ['leaves the multiplier out of the z-step', { zPoint: (target) => target }],
    'multiplier-overwritten': [
      'sets the multiplier to c(x − z), where it should add that',
      { dualStep: (_, gap, stepLength) => scaled(stepLength, gap) },
    ],
  }),
  ...solverFaults('penalty', {
    'penalty-inverted': ['uses 1/c where c belongs', retune(({ penalty }) => ({ penalty: 1 / penalty }))],
    'penalty-ignored': ['ignores the penalty and uses c = 1', retune(() => ({ penalty: 1 }))],
    'penalty-doubled': [
      'uses 2c, as if the penalty term lacked its ½',
      retune(({ penalty }) => ({ penalty: 2 * penalty })),
    ],
    'threshold-nu': ['shrinks by ν where ν/c belongs', { threshold: (nu) => nu }],
    'threshold-times-c': ['shrinks by νc where ν/c belongs', { threshold: (nu, c) => nu * c }],
    'ridge-without-c': [
      'factorises AᵀA + I where AᵀA + cI belongs',
      { ridge: (A) => shiftedInverse(gram(A), 1) },
    ],
    'ridge-broadcast': [
      'adds c to every entry of AᵀA, where only the diagonal should get it',
      {
        ridge: (A, c) =>
          shiftedInverse(
            gram(A).map((row) => row.map((t) => t + c)),
            0,
          ),
      },
    ],
    'right-side-without-c': [
      'solves for Aᵀb + (z − u), where Aᵀb + c(z − u) belongs',
      { xPoint: (z, multiplier, c) => scaled(1 / c, CORRECT.xPoint(z, multiplier, c)) },
    ],
    'dual-step-without-c': [
      'leaves c out of the multiplier update, though its multiplier is unscaled',
      withGap(({ c }, { x, z }) => scaled(1 / c, minus(x, z))),
    ],
    'dual-step-twice-c': [
      'multiplies the multiplier update by c, though its multiplier is already scaled',
      withGap(({ c }, { x, z }) => scaled(c, minus(x, z))),
    ],
    'z-step-undivided': [
      'adds λ in the z-step where λ/c belongs',
      { zPoint: (target, multiplier) => plus(target, multiplier) },
    ],
    'x-step-undivided': [
      'subtracts cλ in the x-step where λ belongs',
      { xPoint: (z, multiplier) => minus(z, multiplier) },
    ],
  }),
  ...solverFaults('adaptive penalty', {
    'stale-scaled-multiplier': [
      'changes c during the run without rescaling its multiplier',
      {
        betweenUpdates(state) {
          const factor = balancingFactor(state);
          return { ...state, c: state.c * factor, multiplier: scaled(factor, state.multiplier) };
        },
      },
    ],
    'stale-factorisation': [
      'changes c during the run without factorising again',
      () => {
        const first = new WeakMap<number[][], number>();
        return {
          betweenUpdates: (state) => ({ ...state, c: state.c * balancingFactor(state) }),
          ridge: (A, c) => CORRECT.ridge(A, first.get(A) ?? first.set(A, c).get(A)!),
        };
      },
    ],
  }),
  ...solverFaults('relaxation', {
    'relaxation-ignored': ['ignores the relaxation and uses ρ = 1', retune(() => ({ relaxation: 1 }))],
    'lagrangian-form': [
      'matches the Lagrangian form, though the operator form was asked for',
      retune(() => ({ form: 'lagrangian' })),
    ],
    'operator-form': [
      'matches the operator form, though the Lagrangian form was asked for',
      retune(() => ({ form: 'operator' })),
    ],
    'relaxed-z-only': ['relaxes the z-step but not the multiplier update', mixedStep('relaxed', 'x')],
    'relaxed-against-x': [
      'relaxes against the previous x where the previous z belongs',
      { relax: (x, state, rho) => between(rho, x, state.x) },
    ],
    'relaxed-twice': [
      'applies ρ in both forms at once',
      {
        admmStep(run, state) {
          const { relaxation, form } = run.options;
          const next = CORRECT.admmStep(run, state);
          return form === 'operator'
            ? { ...next, multiplier: between(relaxation, next.multiplier, state.multiplier) }
            : next;
        },
      },
    ],
  }),
  ...solverFaults('misprint', {
    'unrelaxed-shrink': [
      'relaxes the multiplier update but not the z-step, as (5.13) is printed',
      mixedStep('x', 'relaxed'),
    ],
    'z-step-sign': ['has +⟨λ, z⟩ in the z-step where −⟨λ, z⟩ belongs', { zPoint: CORRECT.xPoint }],
  }),
  ...solverFaults('order and sign', {
    'dual-step-sign': [
      'moves the multiplier by z − x where x − z belongs',
      { dualStep: (multiplier, gap, step) => plus(multiplier, gap, -step) },
    ],
    'x-step-sign': ['has −⟨λ, x⟩ in the x-step where +⟨λ, x⟩ belongs', { xPoint: CORRECT.zPoint }],
    'stale-z': ['updates the multiplier with the previous z', withGap(({ z }, { x }) => minus(x, z))],
    'multiplier-frozen': ['never updates the multiplier', { dualStep: (multiplier) => multiplier }],
    jacobi: [
      'computes z from the previous x',
      {
        admmStep: (run, state) =>
          CORRECT.admmStep({ ...run, zStep: (_, multiplier, c) => run.zStep(state.x, multiplier, c) }, state),
      },
    ],
    'z-first': [
      'updates z before x',
      {
        admmStep({ xStep, zStep }, { x: previousX, multiplier, c }) {
          const z = zStep(previousX, multiplier, c);
          const x = xStep(z, multiplier, c);
          return { x, z, multiplier: plus(multiplier, minus(x, z), c) };
        },
      },
    ],
  }),
  ...solverFaults('shared state', {
    'prox-in-place': [
      'lets the z-step overwrite its input, so that the multiplier update sees x + λ/c for x',
      withGap(({ multiplier, c }, { x, z }) => minus(plus(x, multiplier, 1 / c), z)),
    ],
    'state-leaks': [
      'keeps state between calls',
      () => {
        let kept: number[] = [];
        return {
          begin: (state) => (kept.length === state.z.length ? { ...state, multiplier: kept } : state),
          betweenUpdates(state) {
            kept = state.multiplier;
            return state;
          },
        };
      },
    ],
    'factorisation-leaks': [
      'keeps state between calls: it reuses the factorisation of an earlier matrix of the same shape',
      () => {
        const kept = new Map<string, ReturnType<Parts['ridge']>>();
        return {
          ridge(A, c) {
            const shape = `${A.length} × ${A[0].length}`;
            return kept.get(shape) ?? kept.set(shape, CORRECT.ridge(A, c)).get(shape)!;
          },
        };
      },
    ],
  }),
  ...solverFaults('convention', {
    'scaled-multiplier': [
      'reports u = λ/c: the multiplier looks scaled by 1/c',
      reshow(({ multiplier, c }) => ({ multiplier: scaled(1 / c, multiplier) })),
    ],
    'negated-multiplier': [
      'reports −λ: the multiplier has the opposite sign',
      reshow(({ multiplier }) => ({ multiplier: scaled(-1, multiplier) })),
    ],
    'x-and-z-swapped': ['reports x as z and z as x', reshow(({ x, z }) => ({ x: z, z: x }))],
    'one-step-short': ['makes one update fewer than asked for', { show: (_, previous) => previous }],
    'start-ignored': ['ignores the warm start', retune(() => ({ start: undefined }))],
    'start-multiplier-ignored': [
      'ignores the multiplier of the warm start',
      { begin: (state) => ({ ...state, multiplier: scaled(0, state.z) }) },
    ],
    'start-taken-as-scaled': [
      'takes the multiplier of the warm start for u = λ/c',
      { begin: (state) => ({ ...state, multiplier: scaled(state.c, state.multiplier) }) },
    ],
    'cost-in-x-only': [
      'puts the whole cost in f, where (5.17)-(5.18) give f and g half each',
      { costShares: [1, 0] },
    ],
    'cost-twice': [
      'puts the whole cost in both f and g, where (5.17)-(5.18) give each half',
      { costShares: [1, 1] },
    ],
  }),
  ...solverFaults('precision', {
    'single-precision': ['rounds x to single precision', distort(Math.fround)],
    'inexact-x-step': ['has a relative error of 1e-8 in its x-step', distort((t) => t * (1 + 1e-8))],
    'late-drift': [
      'gains an error of 1e-6 in its x-step after 50 updates',
      distort((t, { iterations }) => (iterations < 50 ? t : t * (1 + 1e-6))),
    ],
  }),
];
