// The fresh problems that the analysis puts to a solver, and what a long run on one of them comes to.
import { probeSourceOf } from '../../fixtures/catalogue/index.js';
import type { ProbeShape } from '../../fixtures/catalogue/probes.js';
import type { RequestOptions } from '../../fixtures/schema.js';
import type { StandardKind } from '../../problem/classes/index.js';
import type { Form, StandardProblem } from '../../problem/types.js';
import { largestMagnitude } from '../../problem/vectors.js';
import { magnified } from '../answers/probe.js';
import { distance } from '../checks/check.js';
import { formFor } from '../protocol.js';
import { iterateRequest, type Session, type Shown, VECTORS } from '../session.js';
import { firstGuess } from './fit.js';
import { PAPER } from './hypothesis.js';
import { mix } from './minimisers.js';
import { isSameState, record } from './recording.js';
import { replay, type State } from './replay.js';
import { Run } from './run.js';

/** A family of probes. */
export interface Scenario {
  kind: StandardKind;
  shape: ProbeShape;
  /** Enough to pass a change of the penalty at step 10, and to follow it for a while. */
  steps: number;
  /** Multiplies the penalty that suits the probe. */
  penaltyFactor?: number;
  /** Asks for relaxation, in this form. */
  form?: Form;
  /** Overrides the step tolerance. */
  floor?: number;
  /** Makes the solution and the multiplier this many times as large. */
  magnification?: number;
}

export const USUAL_STEPS = 16;
/** Too small to stop a run, and yet positive, as many solvers insist. */
export const UNREACHED_TOLERANCE = 1e-14;
/** Takes a probe's penalty nearer to 1, where a threshold with the wrong power of it still lets z move. */
export const SOFTER = 0.27;
const RELAXATIONS = [1.37, 0.71, 1.53, 1.19];

export interface Probe {
  problem: StandardProblem;
  options: RequestOptions;
}

export function probeOf(
  { hello }: Session,
  { kind, shape, penaltyFactor = 1, form, magnification }: Scenario,
  index: number,
): Probe {
  const usual = probeSourceOf(kind).generate(index, shape);
  const large = magnification && magnified(hello, usual, { length: magnification, slope: magnification });
  const { problem, penalty } = large || usual;
  const options: RequestOptions = {
    method: 'admm',
    penalty: penalty * penaltyFactor,
    relaxation: form ? RELAXATIONS[index % RELAXATIONS.length] : 1,
    form: formFor(hello, form),
    tolerance: UNREACHED_TOLERANCE,
    maxIterations: 1,
  };
  return { problem, options };
}

export async function runOf(session: Session, scenario: Scenario, index: number): Promise<Run> {
  const { problem, options } = probeOf(session, scenario, index);
  const recording = await record(session, problem, options, scenario.steps);
  return new Run({ ...recording, floor: scenario.floor ?? recording.floor });
}

/** ADMM solves a probe to many digits in a few hundred steps. A linearised one needs more. */
const LONG_RUN = 3000;
/** A solver may refuse a lower limit. */
const FEW_STEPS = 3;
/** An inner solver with a fixed tolerance, such as 1e-5, ends this near the optimum. */
const NEAR = 1e-3;
/** A loose rule ends this near the optimum, and a single step does not. */
const LOOSELY_NEAR = 0.1;

/** A run whose error falls below this share in its second half is slow, and may yet arrive. */
const STILL_APPROACHING = 0.95;

function optimumOf({ problem, options }: Probe): State {
  const run = new Run({
    problem,
    options: { ...options, relaxation: 1 },
    states: [],
    stopped: false,
    floor: 0,
  });
  let last: State | undefined;
  replay(run, PAPER, firstGuess(run, PAPER), { steps: LONG_RUN, onState: (_, state) => (last = state) });
  return last!;
}

function gap(a: Shown, b: Shown): number {
  return Math.max(...VECTORS.filter((name) => a[name]).map((name) => distance(a[name]!, b[name]!)));
}

/** The size of the last step that the solver took before it stood still. */
async function lastMove(ask: (steps: number) => Promise<Shown>, end: Shown): Promise<number> {
  let moving = FEW_STEPS;
  let still = LONG_RUN;
  while (still - moving > 1) {
    const middle = (moving + still) >> 1;
    if (isSameState(await ask(middle), end)) still = middle;
    else moving = middle;
  }
  return gap(await ask(moving), end);
}

/**
 * 'unclear' is a run that is too slow, or that its own rule stopped too early, to tell where it was going.
 * 'uncounted' is a whole run to near the optimum, however few steps were asked for.
 */
export type Fate = 'optimum' | 'astray' | 'unclear' | 'uncounted';

export async function fateOf(session: Session, scenario: Scenario): Promise<Fate> {
  const probe = probeOf(session, scenario, 0);
  const request = (steps: number): ReturnType<Session['show']> =>
    session.show(iterateRequest(probe.problem, probe.options, steps));
  const { state: end, history } = await request(LONG_RUN);
  // A solver that starts at random gives another run at each call, so its history is the only guide.
  const ask = async (steps: number): Promise<Shown> =>
    history ? (history[steps - 1] ?? end) : (await request(steps)).state;
  const { x, z, u } = optimumOf(probe);
  const targets = end.x ? [x] : end.z ? [z] : [u, mix(probe.options.penalty, u)];
  function errorOf(state: Shown): number {
    const shown = state.x ?? state.z ?? state.multiplier!;
    const errors = targets.flatMap((target) =>
      [1, -1].map((sign) => distance(shown, mix(sign, target)) / largestMagnitude(target)),
    );
    return Math.min(...errors);
  }
  const error = errorOf(end);
  const ignoresCount = async (): Promise<boolean> => !history && isSameState(await ask(FEW_STEPS), end);
  if (error <= LOOSELY_NEAR && (await ignoresCount())) return 'uncounted';
  if (error <= NEAR) return 'optimum';
  if (!Number.isFinite(error)) return 'astray';
  if (!isSameState(await ask(LONG_RUN - 1), end))
    return error < STILL_APPROACHING * errorOf(await ask(LONG_RUN / 2)) ? 'unclear' : 'astray';
  // A linearised step, or one on a linear programme, may stay short for hundreds of iterations and still arrive.
  return error * largestMagnitude(targets[0]) <= LONG_RUN * (await lastMove(ask, end)) ? 'unclear' : 'astray';
}
