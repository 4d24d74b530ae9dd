// Section 4, second half: ADMM as an averaged iteration, and its two forms.
import type { Decimal } from 'decimal.js';
import { times } from '../../problem/lists.js';
import { larger, maxNorm, subtract } from '../../reference/linear-algebra.js';
import * as referenceOperators from '../../reference/operators.js';
import { lassoStationarity } from '../../reference/splitting.js';
import { runCase } from '../arbitraries/runs.js';
import { curvature } from '../conditioning.js';
import { distances } from '../definitions.js';
import { exact, type Law, law } from '../law.js';
import {
  checkDecrease,
  checkSame,
  distanceSquared,
  negate,
  observe,
  settingOf,
  type Step,
  STEPS,
} from './observe.js';

export const admmLaws: Law[] = [
  law({
    id: 'admm-is-composed-iteration',
    place: '(4.8), Proposition 4.6',
    statement: 'From k = 1, ADMM’s yᵏ = λᵏ + czᵏ follows y⁺ = (ρₖ/2)N₁(N₂(y)) + (1 − ρₖ/2)y.',
    needs: ['admm', 'internals'],
    arbitrary: runCase,
    async check(example, trial) {
      const { steps, y, rho, slope } = await observe(example, trial);
      const { composedIteration } = trial.backend.operators ?? referenceOperators;
      const relaxation = times(STEPS, (k) => rho(k + 1).toNumber());
      const iteration = composedIteration(example.problem, example.options.penalty, y(steps[0]), {
        relaxation,
      });
      for (let k = 1; k < STEPS; k++)
        trial.equal(`y at step ${k + 1}`, y(steps[k]), iteration.next().value, slope);
    },
  }),
  law({
    id: 'admm-is-douglas-rachford',
    place: '(4.9)-(4.10)',
    statement: 'ADMM is the Douglas-Rachford recursion on the dual, with v = z and w = −Mx.',
    needs: ['admm', 'internals'],
    arbitrary: runCase,
    async check(example, trial) {
      const { steps, M, start, length, slope } = await observe(example, trial);
      const { douglasRachford } = trial.backend.operators ?? referenceOperators;
      const { penalty, relaxation } = example.options;
      const recursion = douglasRachford(
        example.problem,
        penalty,
        { multiplier: start.multiplier, v: start.z },
        { relaxation },
      );
      steps.forEach(({ x, z, multiplier }, k) => {
        const { w, v, multiplier: lambda } = recursion.next().value;
        trial.equal(`−Mx and z at step ${k + 1}`, [...negate(M(x)), ...z], [...w, ...v], length);
        trial.equal(`λ at step ${k + 1}`, multiplier, lambda, slope);
      });
    },
  }),
  law({
    id: 'fejer',
    place: 'Proposition 4.6, remark 6',
    statement: 'From k = 1, ‖yᵏ⁺¹ − y*‖² ≤ ‖yᵏ − y*‖² − ((2 − ρₖ)/ρₖ)‖yᵏ⁺¹ − yᵏ‖².',
    needs: ['admm', 'z', 'multiplier'],
    arbitrary: runCase,
    async check(example, trial) {
      const { steps, y, rho, optimum, value } = await observe(example, trial);
      for (let k = 1; k < STEPS; k++) {
        checkDecrease(
          trial,
          k + 1,
          [steps[k - 1], steps[k], optimum].map(y),
          rho(k),
          value * example.options.penalty,
        );
      }
    },
  }),
  law({
    id: 'convergence',
    place: 'Proposition 4.6, Lemma 2.8',
    statement: 'ADMM converges to a KKT point: Mx = z, −Mᵀλ ∈ ∂f(x) and λ ∈ ∂g(z).',
    needs: ['admm', 'solve', 'internals'],
    runs: 8,
    floatRuns: 60,
    arbitrary: (features) =>
      runCase(features, {
        brisk: true,
        kinds: ['general', 'general', 'lasso', 'transport', 'sparse-transport'],
      }),
    async check(example, trial) {
      const { problem, options, units } = example;
      const tolerance = 1e-7 * units.length;
      const result = await trial.backend.solve(problem, { ...options, tolerance, maxIterations: 1_000_000 });
      trial.holds(`the run is solved (it ended as ${result.status})`, result.status === 'solved');
      const [x, z, multiplier] = [result.x!, result.z!, result.multiplier!].map((v) => exact.vector(v));
      const { f, g, M, Mt, length, slope } = settingOf(example, trial, [{ x, z, multiplier }]);
      trial.atMost('Mx = z', maxNorm(subtract(M(x), z)), tolerance, length);
      if (problem.kind === 'lasso') {
        // Its stopping rule vouches for z alone, with the multiplier Aᵀ(b − Az) that goes with it.
        const implied = lassoStationarity(exact, problem)(z).multiplier;
        trial.atMost('Aᵀ(b − Az) ∈ ∂g(z)', distances(g, z, implied, 0).dual, tolerance, slope);
        return;
      }
      // −Mᵀλ misses ∂f(x) by y + (ρ − 1)cMᵀ(Mx − z_old), and the rule bounds y and Mx − z. A simplex doubles that.
      const gain = maxNorm(Mt(z.map(() => exact.one))).toNumber() + 3 * z.length;
      const bound = 2 * tolerance * (2 + options.penalty * gain);
      // With M = I the answer is z, which is within the tolerance of the x that the rule saw.
      const drift = tolerance * x.length * Math.max(...f.map(({ spec }) => curvature(spec)));
      trial.atMost(
        '−Mᵀλ ∈ ∂f(x)',
        distances(f, x, negate(Mt(multiplier)), 2 * tolerance).dual,
        bound + drift,
        slope,
      );
      const { primal, dual } = distances(g, z, multiplier, trial.slack(length));
      trial.atMost('z lies in the domain of g', primal, 0, length);
      trial.atMost('λ ∈ ∂g(z)', dual, bound, slope);
    },
  }),
  law({
    id: 'forms-agree',
    place: 'Section 4, remark 6',
    statement: 'At ρ = 1, (4.23)-(4.25) and (4.28)-(4.30) give the same iterates.',
    needs: ['admm', 'iterate', 'operator', 'lagrangian'],
    arbitrary: runCase,
    async check(example, trial) {
      const operator = await observe(example, trial, { relaxation: 1, form: 'operator' });
      const lagrangian = await observe(example, trial, { relaxation: 1, form: 'lagrangian' });
      operator.steps.forEach((step, k) =>
        checkSame(trial, `step ${k + 1}`, lagrangian.steps[k], step, operator),
      );
    },
  }),
  law({
    id: 'lyapunov',
    place: '(4.28)-(4.30)',
    statement:
      'In the Lagrangian form, ‖λ − λ*‖²/(ρc) + c‖z − z*‖² + max(1 − ρ, 1 − 1/ρ)·c‖Mx − z‖² never rises from k = 1.',
    needs: ['admm', 'lagrangian', 'x', 'z', 'multiplier'],
    arbitrary: (features) => runCase(features, { forms: ['lagrangian'] }),
    async check(example, trial) {
      const { steps, M, c, rho: schedule, optimum, value } = await observe(example, trial);
      const rho = schedule(0);
      const weight = larger(exact.one.minus(rho), exact.one.minus(exact.one.div(rho)));
      const energy = ({ x, z, multiplier }: Step): Decimal =>
        distanceSquared(multiplier, optimum.multiplier)
          .div(rho.times(c))
          .plus(c.times(distanceSquared(z, optimum.z).plus(weight.times(distanceSquared(M(x), z)))));
      for (let k = 1; k < STEPS; k++) {
        trial.atMost(
          `the function does not rise at step ${k + 1}`,
          energy(steps[k]),
          energy(steps[k - 1]),
          value / Math.min(1, rho.toNumber()),
        );
      }
    },
  }),
];
