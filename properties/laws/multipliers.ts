// Section 3: the dual function, the averaged iteration and the augmented Lagrangian method.
import fc from 'fast-check';
import { times } from '../../problem/lists.js';
import type { CatalogueFunction, Matrix, Schedule } from '../../problem/types.js';
import type { Vec } from '../../reference/arithmetic.js';
import { addScaled, dot, mix, subtract } from '../../reference/linear-algebra.js';
import { functionCase } from '../arbitraries/functions.js';
import { type RunCase, runCase } from '../arbitraries/runs.js';
import type { Feature } from '../backend.js';
import { checkSubgradient, valueOf } from '../definitions.js';
import { exact, type Law, law, type Trial } from '../law.js';
import { functionSetting } from './convex-analysis.js';
import { checkDecrease, negate, relaxationAt, type Setting, settingOf, STEPS } from './observe.js';

/** min f(x) subject to Mx = z* is an instance of (3.1), and the planted multiplier solves its dual. */
const equalityCase = (features: ReadonlySet<Feature>): fc.Arbitrary<RunCase> =>
  runCase(features, { kinds: ['general'], general: { matrix: true } });

function run(
  example: RunCase,
  trial: Trial,
  penalty: Schedule,
  relaxation: Schedule,
): Setting & { steps: { x: Vec; multiplier: Vec }[] } {
  const { f: h, M: A } = example.problem as { f: CatalogueFunction; M: Matrix };
  const options = { penalty, relaxation, start: example.options.start?.multiplier };
  const method = trial.backend.operators!.augmentedLagrangian({ h, A, b: example.optimum.z }, options);
  const steps = times(STEPS, () => method.next().value).map(({ x, multiplier }) => ({
    x: exact.vector(x),
    multiplier: exact.vector(multiplier),
  }));
  return { ...settingOf(example, trial, steps), steps };
}

export const multiplierLaws: Law[] = [
  law({
    id: 'dual-subgradient',
    place: 'Lemma 3.1',
    statement: 'If x attains the minimum in q(λ), then b − Ax ∈ ∂d(λ), where d = −q.',
    needs: ['operators'],
    arbitrary: equalityCase,
    check(example, trial) {
      const { steps, f, M, optimum, value } = run(example, trial, example.options.penalty, 1);
      const points = [optimum, ...steps.slice(0, 2)].map(({ x, multiplier }) => {
        const v = subtract(optimum.z, M(x));
        return { multiplier, v, d: dot(multiplier, v).minus(valueOf(f, x)) };
      });
      for (const a of points) {
        for (const b of points)
          trial.atMost(
            'd(λ′) ≥ d(λ) + ⟨b − Ax, λ′ − λ⟩',
            a.d.plus(dot(a.v, subtract(b.multiplier, a.multiplier))),
            b.d,
            value,
          );
      }
    },
  }),
  law({
    id: 'dual-decomposition',
    place: 'Proposition 3.2',
    statement: 'If x solves (3.3), then λ = μ + c(Ax − b) and v = b − Ax have λ + cv = μ and v ∈ ∂d(λ).',
    needs: ['operators'],
    arbitrary: equalityCase,
    check(example, trial) {
      const { penalty } = example.options;
      const { steps, f, M, Mt, c, start, optimum, length, slope } = run(example, trial, penalty, 1);
      const [{ x, multiplier }] = steps;
      trial.equal('λ + cv = μ', addScaled(multiplier, c, subtract(optimum.z, M(x))), start.multiplier, slope);
      checkSubgradient(trial, 'x attains q(λ)', f, x, negate(Mt(multiplier)), length, penalty);
    },
  }),
  law({
    id: 'averaged-iteration',
    place: 'Theorem 3.3',
    statement:
      'With y⁺ = (ρₖ/2)T(y) + (1 − ρₖ/2)y, the squared distance to a fixed point falls by ((2 − ρₖ)/ρₖ)‖y⁺ − y‖², so y converges.',
    needs: ['operators'],
    arbitrary: (features) =>
      fc.tuple(
        functionCase(features),
        fc.array(fc.constantFrom(1, 1.9, 0.3, 1.5), { minLength: 2, maxLength: STEPS }),
      ),
    check([example, relaxation], trial) {
      const { reflect, averagedIteration } = trial.backend.operators!;
      const { length, area } = functionSetting(example, trial);
      const T = (y: Vec): Vec => exact.vector(reflect(example.f, y, example.c));
      const iteration = averagedIteration(T, example.points[0], { relaxation });
      let y = exact.vector(example.points[0]);
      for (let k = 0; k < STEPS; k++) {
        const [next, rho] = [exact.vector(iteration.next().value), relaxationAt(relaxation, k)];
        trial.equal(`(3.4) at step ${k}`, next, mix(rho.div(2), T(y), y), length);
        checkDecrease(trial, k, [y, next, exact.vector(example.minimiser)], rho, area);
        y = next;
      }
    },
  }),
  law({
    id: 'augmented-lagrangian',
    place: 'Proposition 3.4',
    statement:
      'Under (3.5)-(3.6), with ρₖ and cₖ varying, ‖λ − λ*‖² falls by ρₖ(2 − ρₖ)cₖ²‖Ax − b‖², so λ converges and Ax → b.',
    needs: ['operators'],
    arbitrary: (features) =>
      fc.tuple(
        equalityCase(features),
        fc.array(fc.constantFrom(1, 2, 0.5), { minLength: STEPS, maxLength: STEPS }),
      ),
    check([example, factors], trial) {
      const { penalty, relaxation } = example.options;
      const penalties = factors.map((factor) => factor * penalty);
      const { steps, f, M, Mt, rho, start, optimum, length, slope, value } = run(
        example,
        trial,
        penalties,
        relaxation,
      );
      steps.forEach(({ x, multiplier }, k) => {
        const [before, c, gap] = [
          (steps[k - 1] ?? start).multiplier,
          exact.of(penalties[k]),
          subtract(M(x), optimum.z),
        ];
        checkSubgradient(
          trial,
          `(3.5) at step ${k}`,
          f,
          x,
          negate(Mt(addScaled(before, c, gap))),
          length,
          penalties[k],
        );
        trial.equal(`(3.6) at step ${k}`, multiplier, addScaled(before, rho(k).times(c), gap), slope);
        checkDecrease(trial, k, [before, multiplier, optimum.multiplier], rho(k), value * penalty);
      });
    },
  }),
];
