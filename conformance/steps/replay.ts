// Predicts each update from the solver's own previous state. Where the solver shows the result, the
// prediction is compared with it and then replaced by it, so that one wrong update does not hide the next.
import { centreOf } from '../../problem/functions/index.js';
import type { Update } from '../updates.js';
import type { Shown } from '../session.js';
import {
  type Hypothesis,
  type Knobs,
  type Numbers,
  penaltyAt,
  RIGHT_KNOBS,
  secondStep,
} from './hypothesis.js';
import { type Minimiser, type Minimisers, mix } from './minimisers.js';
import { firstShown } from './recording.js';
import type { Run } from './run.js';

/** The latest vectors, with u = λ/c, and those that they replaced. */
export interface State {
  x: number[];
  Mx: number[];
  z: number[];
  u: number[];
  oldMx: number[];
  oldZ: number[];
  oldU: number[];
}

export interface Watcher {
  /** How many of the recorded steps to replay. */
  steps: number;
  /** Measure a minimisation by its optimality condition, which has no flat regions to stall a fit. */
  smooth?: boolean;
  /** `error` is the prediction less what was shown. Returning true ends the replay. */
  onError?(k: number, update: Update, error: number[]): boolean | void;
  onState?(k: number, state: State, c: number): void;
}

/** The optimality condition is tested by a minimisation with this share of the usual step. */
const SHORT_STEP = 1 / 32;

function knobsAt({ slips }: Hypothesis, numbers: Numbers, k: number): Knobs {
  if (slips.length === 0) return RIGHT_KNOBS;
  const knobs = { ...RIGHT_KNOBS };
  const change = penaltyAt(numbers, k) / penaltyAt(numbers, 1);
  slips.forEach((slip, i) => {
    const turned = slip.knobs?.(numbers.factors[i] * change ** numbers.powers[i]) ?? {};
    for (const name of Object.keys(turned) as (keyof Knobs)[]) {
      const value = turned[name];
      Object.assign(knobs, { [name]: typeof value === 'number' ? Number(knobs[name]) * value : value });
    }
  });
  return knobs;
}

/** The factor that turns the multiplier shown after iteration k + 1 into u. */
export function multiplierFactor({ multiplier }: Hypothesis, numbers: Numbers, k: number): number {
  if (multiplier === 'scaled') return numbers.units;
  const next = multiplier === 'rescaled' ? penaltyAt(numbers, k + 1) : 1;
  return (numbers.units * next) / penaltyAt(numbers, k);
}

/** The result of an update as the solver showed it, in our terms. */
export function shownResult(
  run: Run,
  hypothesis: Hypothesis,
  update: Update,
  shown: Shown,
  numbers: Numbers,
): number[] | undefined {
  const { swapped, zSign, zShift } = hypothesis;
  if (update === 'multiplier') return hypothesis.multiplier === 'ignored' ? undefined : shown.multiplier;
  if (update === 'x-step') return swapped ? shown.z : shown.x;
  const z = swapped ? shown.x : shown.z;
  if (!z || (zSign === 1 && !zShift)) return z;
  if (zShift === 'own') return mix(zSign, z, run.sizes[0], numbers.shift);
  const centre = zShift ? centreOf(run.lowering.g) : undefined;
  return centre ? mix(zSign, z, 1, Array.from(centre)) : mix(zSign, z);
}

/** With an unknown start, the steps up to this one only fill the state. */
export function lastUnjudged(run: Run, hypothesis: Hypothesis): number {
  if (hypothesis.start !== 'own') return -1;
  const relaxed = hypothesis.relaxation !== 'given' || run.recording.options.relaxation !== 1;
  const readsHistory =
    (relaxed && hypothesis.order[0] === 'multiplier') || hypothesis.slips.some((slip) => slip.readsHistory);
  return firstShown(run.recording) + Number(readsHistory);
}

/** The vectors that an unknown start leaves open: those that are hidden, and are read before they are written. */
export function openVectors(run: Run, hypothesis: Hypothesis): ('x' | 'z' | 'u')[] {
  if (hypothesis.start !== 'own') return [];
  const { order, linearised, slips } = hypothesis;
  const readsAll = slips.some((slip) => slip.readsHistory);
  const open = {
    x: !run.shows('x-step', hypothesis) && (order[0] !== 'x-step' || linearised !== undefined || readsAll),
    z: !run.shows('z-step', hypothesis) && (order[0] !== 'z-step' || secondStep(hypothesis) === 'z-step'),
    u: !run.shows('multiplier', hypothesis),
  };
  return (['x', 'z', 'u'] as const).filter((name) => open[name]);
}

class Replay {
  readonly state: State;
  private readonly minimisers: Minimisers;
  private readonly second: Update;
  private knobs = RIGHT_KNOBS;
  c: number;

  constructor(
    private readonly run: Run,
    private readonly hypothesis: Hypothesis,
    private readonly numbers: Numbers,
  ) {
    this.minimisers = run.minimisers(hypothesis, numbers);
    this.second = secondStep(hypothesis);
    this.c = penaltyAt(numbers, 0);
    const { x, z, multiplier } = run.remembered(hypothesis.start, () => run.start(hypothesis.start));
    const Mx = this.minimisers.M(x);
    const u = mix(1 / this.c, multiplier);
    this.state = { x, Mx, z, u, oldMx: Mx, oldZ: z, oldU: u };
  }

  /** Moves to the penalty of iteration k + 1. λ is carried over, so u is rescaled. */
  begin(k: number, isFirst: boolean): void {
    const c = penaltyAt(this.numbers, k);
    if (isFirst || this.hypothesis.penalty === 'varying')
      this.knobs = knobsAt(this.hypothesis, this.numbers, k);
    if (c !== this.c) this.state.u = mix((this.c / c) ** this.knobs.rescaling, this.state.u);
    this.c = c;
  }

  private get inOperatorForm(): boolean {
    const { relaxation } = this.hypothesis;
    const form = relaxation === 'given' ? this.run.recording.options.form : relaxation;
    return (form === 'operator') !== this.knobs.otherForm;
  }

  /** ρ·latest + (1 − ρ)·other, in the operator form. `before` is what `latest` replaced. */
  private relaxed(latest: number[], other: number[], before: number[]): number[] {
    const { relaxation, relaxedRest, relaxesAgainstItself } = this.knobs;
    const rho = this.numbers.relaxation * relaxation;
    if (rho === 1 || !this.inOperatorForm) return latest;
    return mix(rho, latest, (1 - rho) * relaxedRest, relaxesAgainstItself ? before : other);
  }

  /** Moving a linear cost from g to f is the same as adding it to the multiplier that both steps read. */
  withShare(u: number[]): number[] {
    const { share } = this.numbers;
    return share === 0 ? u : mix(1, u, share / this.c, this.run.sharedCost);
  }

  private xPoint(): number[] {
    const { state, knobs } = this;
    const z = knobs.xReadsOldZ ? state.oldZ : state.z;
    const isRelaxed = this.second === 'x-step' && !knobs.stepUnrelaxed;
    const target = isRelaxed ? this.relaxed(z, state.Mx, state.oldZ) : z;
    const u = mix(knobs.xOfU, knobs.xReadsOldU ? state.oldU : state.u);
    return mix(knobs.xOfZ, target, -1, this.withShare(u));
  }

  private zPoint(): number[] {
    const { state, knobs } = this;
    const Mx = knobs.zReadsOldX ? state.oldMx : state.Mx;
    const isRelaxed = this.second === 'z-step' && !knobs.stepUnrelaxed;
    const target = isRelaxed ? this.relaxed(Mx, state.z, state.oldMx) : Mx;
    const u = mix(knobs.zOfU, knobs.zReadsOldU ? state.oldU : state.u);
    return mix(knobs.zOfX, target, 1, this.withShare(u));
  }

  private nextU(): number[] {
    const { state, knobs, second } = this;
    let Mx = knobs.uReadsOldX ? state.oldMx : state.Mx;
    let z = knobs.uReadsOldZ ? state.oldZ : state.z;
    if (!knobs.multiplierUnrelaxed && second === 'z-step') Mx = this.relaxed(Mx, state.oldZ, state.oldMx);
    if (!knobs.multiplierUnrelaxed && second === 'x-step') z = this.relaxed(z, state.oldMx, state.oldZ);
    const isPlain = this.inOperatorForm || knobs.multiplierUnrelaxed;
    const length = isPlain ? 1 : this.numbers.relaxation * knobs.relaxation;
    return mix(knobs.uOfU, state.u, length, mix(knobs.uOfX, Mx, -knobs.uOfZ, z));
  }

  /** The update's result. With `near`, it is instead a vector that is as far from `near` as that is from optimal. */
  predict(update: Update, near?: number[]): number[] {
    if (update === 'multiplier') return this.nextU();
    const { state, knobs, minimisers } = this;
    const isX = update === 'x-step';
    const minimise: Minimiser = isX ? minimisers.f : minimisers.g;
    const point = isX ? this.xPoint() : this.zPoint();
    const c = isX ? this.c * knobs.xPenalty : this.c / knobs.zStep;
    const gain = isX ? knobs.xGain : knobs.zGain;
    const previous = isX ? state.x : state.z;
    if (!near || !minimisers.exact) return mix(gain, minimise(point, c, previous));
    const candidate = mix(1 / gain, near);
    const shortPoint = mix(1 - SHORT_STEP, isX ? minimisers.M(candidate) : candidate, SHORT_STEP, point);
    const moved = minimise(shortPoint, c / SHORT_STEP, previous);
    return mix(1 - 1 / SHORT_STEP, near, gain / SHORT_STEP, moved);
  }

  adopt(update: Update, result: number[]): void {
    const { state } = this;
    if (update === 'x-step') {
      state.oldMx = state.Mx;
      state.x = result;
      state.Mx = this.minimisers.M(result);
    } else if (update === 'z-step') {
      state.oldZ = state.z;
      state.z = result;
    } else {
      state.oldU = state.u;
      state.u = result;
    }
  }

  addOffsets(): void {
    const { state } = this;
    const [size] = this.run.sizes;
    let used = 0;
    for (const name of openVectors(this.run, this.hypothesis)) {
      state[name] = state[name].map((entry) => entry + size * (this.numbers.offsets[used++] ?? 0));
    }
    state.Mx = this.minimisers.M(state.x);
  }
}

export function replay(run: Run, hypothesis: Hypothesis, numbers: Numbers, watcher: Watcher): void {
  const machine = new Replay(run, hypothesis, numbers);
  const unjudged = lastUnjudged(run, hypothesis);
  const first = hypothesis.start === 'own' ? 0 : -hypothesis.extraUpdates;
  for (let k = first; k < watcher.steps; k++) {
    run.work++;
    machine.begin(k, k === first);
    const shown = run.recording.states[k];
    for (const update of hypothesis.order) {
      const raw = shown && shownResult(run, hypothesis, update, shown, numbers);
      const actual =
        raw && update === 'multiplier' ? mix(multiplierFactor(hypothesis, numbers, k), raw) : raw;
      if (actual && k > unjudged && !hypothesis.excused.includes(update)) {
        const predicted = machine.predict(update, watcher.smooth ? actual : undefined);
        if (watcher.onError?.(k, update, mix(1, predicted, -1, actual))) return;
      }
      machine.adopt(update, actual ?? machine.predict(update));
    }
    if (k === unjudged) machine.addOffsets();
    if (k >= 0) watcher.onState?.(k, { ...machine.state, u: machine.withShare(machine.state.u) }, machine.c);
  }
}
