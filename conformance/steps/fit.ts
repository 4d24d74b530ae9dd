// Finds the numbers under which a hypothesis gives a recorded run, to rounding.
import { dimensions } from '../../problem/classes/index.js';
import { times } from '../../problem/lists.js';
import { largestMagnitude } from '../../problem/vectors.js';
import { type Update, UPDATES } from '../updates.js';
import { type Hypothesis, type Numbers, penaltyAt } from './hypothesis.js';
import { minimiseSquares } from './least-squares.js';
import { mix } from './minimisers.js';
import { firstShown } from './recording.js';
import { lastUnjudged, openVectors, replay } from './replay.js';
import type { Run } from './run.js';

/** The first place where the solver departs from a hypothesis. */
export interface Departure {
  /** From 0. */
  k: number;
  update: Update;
  error: number[];
  allowed: number;
}

/** An error above this share of the run's size is no rounding, and not worth polishing. */
const GROSS = 1e-5;
/** A fit stops here, in units of the run's size: a few roundings. */
const EXACT = 2e-15;
/** In one step of a fit, a positive number changes by at most e to this power. */
const LONGEST_LOG_STEP = 2;
/** When a varying penalty is refitted, so are this many before the newest. */
const RECENT_PENALTIES = 4;

export function firstDeparture(
  run: Run,
  hypothesis: Hypothesis,
  numbers: Numbers,
  steps?: number,
): Departure | undefined {
  let departure: Departure | undefined;
  let smallestPenalty = Infinity;
  let largestPenalty = 0;
  replay(run, hypothesis, numbers, {
    steps: steps ?? run.recording.states.length,
    onError(k, update, error) {
      smallestPenalty = Math.min(smallestPenalty, penaltyAt(numbers, k));
      largestPenalty = Math.max(largestPenalty, penaltyAt(numbers, k));
      const size = largestMagnitude(error);
      if (size <= EXACT * run.sizes[k]) return false;
      // Where MᵀM is singular, a large penalty makes the x-step as ill-conditioned as a small one does elsewhere.
      const extremes = [smallestPenalty, largestPenalty];
      const isUsable = extremes.every((c) => Number.isFinite(Math.log(c)));
      const allowed = isUsable ? Math.max(...extremes.map((c) => run.allowed(k, c))) : 0;
      if (!(size <= allowed)) departure = { k, update, error, allowed };
      return departure !== undefined;
    },
  });
  return departure;
}

/** One number that a fit may move. */
interface Unknown {
  field: keyof Numbers;
  index?: number;
  positive?: boolean;
}

function valueOf(numbers: Numbers, { field, index = 0, positive }: Unknown): number {
  const value = [numbers[field]].flat()[index];
  return positive ? Math.log(value) : value;
}

function withValues(numbers: Numbers, unknowns: Unknown[], values: number[]): Numbers {
  const { penalties, factors, powers, offsets, shift } = numbers;
  const changed = {
    ...numbers,
    penalties: [...penalties],
    factors: [...factors],
    powers: [...powers],
    offsets: [...offsets],
    shift: [...shift],
  };
  unknowns.forEach(({ field, index = 0, positive }, j) => {
    const value = positive ? Math.exp(values[j]) : values[j];
    if (field === 'relaxation' || field === 'units' || field === 'sigma' || field === 'share')
      changed[field] = value;
    else changed[field][index] = value;
  });
  return changed;
}

/** Mx − z in the last state, in units of the first size. As a run converges, only the shift of z is left of it. */
function lastGap(run: Run, { zSign }: Hypothesis): number[] {
  const { x, z } = run.recording.states.at(-1) ?? {};
  if (!x || !z) return [];
  return mix(1 / run.sizes[0], run.exact.M(x), -zSign / run.sizes[0], z);
}

export function firstGuess(run: Run, hypothesis: Hypothesis): Numbers {
  const { problem, options } = run.recording;
  const { n, m } = dimensions(problem);
  const open = openVectors(run, hypothesis).reduce((count, name) => count + (name === 'x' ? n : m), 0);
  return {
    penalties: [options.penalty],
    // At exactly 1 a slip in the relaxation would have no slope.
    relaxation: hypothesis.relaxation === 'given' ? options.relaxation : 1.2,
    units: 1,
    share: hypothesis.firstShare ?? 0,
    sigma: 4 * options.penalty,
    factors: hypothesis.slips.map(() => 1),
    powers: hypothesis.slips.map(() => 0),
    offsets: times(open, () => 0),
    shift: hypothesis.zShift === 'own' ? lastGap(run, hypothesis) : [],
  };
}

/**
 * Beside an unknown first multiplier and a slip in a minimisation, another share of the cost gives the same iterates
 * as another penalty. A fit of both would settle on a penalty that the solver does not use.
 */
function showsShare(run: Run, hypothesis: Hypothesis): boolean {
  const { slips } = hypothesis;
  const isInMinimisation = slips.length > 0 && slips.every(({ touches }) => !touches.includes('multiplier'));
  const isRedundant = isInMinimisation && openVectors(run, hypothesis).includes('u');
  return run.sharedCost !== undefined && !isRedundant;
}

/** The unknowns that hold for the whole run. */
function lastingUnknowns(run: Run, hypothesis: Hypothesis, numbers: Numbers, pinned: Pinned): Unknown[] {
  const unknowns: Unknown[] = numbers.offsets.map((_, index) => ({ field: 'offsets', index }));
  unknowns.push(...numbers.shift.map((_, index): Unknown => ({ field: 'shift', index })));
  if (hypothesis.penalty === 'constant') unknowns.push({ field: 'penalties', positive: true });
  if (hypothesis.relaxation !== 'given' && pinned.relaxation === undefined)
    unknowns.push({ field: 'relaxation' });
  if (run.shows('multiplier', hypothesis) && run.shown.length > 1) unknowns.push({ field: 'units' });
  if (showsShare(run, hypothesis)) unknowns.push({ field: 'share' });
  if (hypothesis.linearised) unknowns.push({ field: 'sigma', positive: true });
  hypothesis.slips.forEach(({ factor }, index) => {
    if (factor && pinned.factors?.[index] === undefined)
      unknowns.push({ field: 'factors', index, positive: factor === 'positive' });
    if (factor && hypothesis.penalty === 'varying') unknowns.push({ field: 'powers', index });
  });
  return unknowns;
}

/**
 * From an unknown start, the first penalty shows only by rescaling a multiplier. Otherwise a fit would move it
 * without end, and those long moves would cut short the moves of every other number.
 */
function penaltyUnknowns({ start, multiplier, slips }: Hypothesis, count: number): Unknown[] {
  const rescales = multiplier === 'scaled' || slips.some(({ needs }) => needs === 'varying penalty');
  const all = times(count, (index): Unknown => ({ field: 'penalties', index, positive: true }));
  return start === 'own' && !rescales ? all.slice(1) : all;
}

function adjust(
  run: Run,
  hypothesis: Hypothesis,
  guess: Numbers,
  unknowns: Unknown[],
  steps: number,
): Numbers {
  const longest = unknowns.map(({ positive }) => (positive ? LONGEST_LOG_STEP : Infinity));
  function residuals(values: number[], smooth: boolean): number[] {
    const all: number[] = [];
    replay(run, hypothesis, withValues(guess, unknowns, values), {
      steps,
      smooth,
      onError(k, _, error) {
        for (const entry of error) all.push(entry / run.sizes[k]);
      },
    });
    return all;
  }
  const start = unknowns.map((unknown) => valueOf(guess, unknown));
  const near = minimiseSquares((values) => residuals(values, true), start, longest, 1e-10);
  const isNear = largestMagnitude(residuals(near, false)) <= Math.max(GROSS, 100 * run.recording.floor);
  const best = isNear ? minimiseSquares((values) => residuals(values, false), near, longest, EXACT) : near;
  return withValues(guess, unknowns, best);
}

/** Until the penalty has changed, nothing holds a factor's power of it, and a fit would let that drift. */
function adjustPowersLast(
  run: Run,
  hypothesis: Hypothesis,
  guess: Numbers,
  unknowns: Unknown[],
  steps: number,
): Numbers {
  const withoutPowers = unknowns.filter(({ field }) => field !== 'powers');
  const steady = adjust(run, hypothesis, guess, withoutPowers, steps);
  const fits = !firstDeparture(run, hypothesis, steady, steps);
  return fits ? steady : adjust(run, hypothesis, guess, unknowns, steps);
}

/** The fewest steps that give each unknown a few equations. A z that is shown alone gives about half of its length. */
function telling(run: Run, hypothesis: Hypothesis, unknowns: Unknown[]): number {
  const judged = UPDATES.filter(
    (update) => run.shows(update, hypothesis) && !hypothesis.excused.includes(update),
  );
  const equations = (dimensions(run.recording.problem).m * Math.max(1, judged.length)) / 2;
  const before = Math.max(lastUnjudged(run, hypothesis) + 1, firstShown(run.recording));
  return before + 2 + Math.ceil(unknowns.length / equations);
}

/** Fits the first steps, and takes in more only while that succeeds. A varying penalty gains one unknown for each step. */
function fitInStages(
  run: Run,
  hypothesis: Hypothesis,
  guess: Numbers,
  lasting: Unknown[],
): Numbers | undefined {
  const total = run.recording.states.length;
  let numbers = guess;
  let steps = 0;
  for (;;) {
    const departure = firstDeparture(run, hypothesis, numbers);
    if (!departure) return numbers;
    if (departure.k < steps) return undefined;
    const isFirstStage = steps === 0;
    steps = Math.min(total, Math.max(departure.k + 1, telling(run, hypothesis, lasting)));
    if (hypothesis.penalty !== 'varying') {
      if (lasting.length === 0) return undefined;
      numbers = adjust(run, hypothesis, numbers, lasting, steps);
      continue;
    }
    const count = steps + Number(hypothesis.multiplier === 'rescaled');
    const extended = { ...numbers, penalties: times(count, (k) => penaltyAt(numbers, k)) };
    // A penalty that has grown large barely shows in a step, so its last change is a better guide than a fit.
    const [older, last] = extended.penalties.slice(-3, -1);
    const continued = { ...numbers, penalties: [...extended.penalties.slice(0, -1), last * (last / older)] };
    if (count >= 3 && !firstDeparture(run, hypothesis, continued, steps)) {
      numbers = continued;
      continue;
    }
    const penalties = penaltyUnknowns(hypothesis, count);
    // The newest penalty cannot mend an earlier step, and would run far off in the attempt.
    const departsLast = departure.k === steps - 1;
    numbers = departsLast ? adjust(run, hypothesis, extended, penalties.slice(-1), steps) : extended;
    if (!firstDeparture(run, hypothesis, numbers, steps)) continue;
    const isEarly = isFirstStage && departure.k < RECENT_PENALTIES;
    const recent =
      isEarly || steps <= 3 * RECENT_PENALTIES ? penalties : penalties.slice(-RECENT_PENALTIES - 1);
    const unknowns = [...lasting, ...recent];
    // It may also have run off to absorb a slip whose factor is not yet fitted.
    const hasFactor = hypothesis.slips.some(({ factor }) => factor);
    numbers = hasFactor
      ? adjustPowersLast(run, hypothesis, extended, unknowns, steps)
      : adjust(run, hypothesis, numbers, unknowns, steps);
  }
}

/** Numbers that were predicted, and that the fit may not move. */
export interface Pinned {
  relaxation?: number;
  factors?: (number | undefined)[];
}

/** An inverse penalty may be too far from the given one for a fit to cross. It is tried where that costs little. */
function triesInverse({ shown }: Run, { penalty, slips, start }: Hypothesis): boolean {
  if (slips.length === 0) return penalty !== 'given' && shown.length > 1;
  return penalty === 'constant' && start !== 'own';
}

/** `guess` improves on the first guess. */
export function fit(
  run: Run,
  hypothesis: Hypothesis,
  guess: Partial<Numbers> = {},
  pinned: Pinned = {},
): Numbers | undefined {
  const start = { ...firstGuess(run, hypothesis), ...guess };
  start.relaxation = pinned.relaxation ?? start.relaxation;
  start.factors = start.factors.map((factor, i) => pinned.factors?.[i] ?? factor);
  const lasting = lastingUnknowns(run, hypothesis, start, pinned);
  const reported = run.recording.states.map((state) => state?.penalty ?? NaN);
  // A reported penalty is a good guess, but it may be that of the next iteration, so it is not relied on.
  const isReported = hypothesis.penalty !== 'given' && reported.length > 0 && reported.every((c) => c > 0);
  const penalties = hypothesis.penalty === 'varying' ? reported : reported.slice(0, 1);
  const guesses = isReported ? [{ ...start, penalties }, start] : [start];
  if (!guess.penalties && triesInverse(run, hypothesis))
    guesses.push({ ...start, penalties: [1 / start.penalties[0]] });
  // A multiplier that is shown alone has nothing to fix its units by, so only its sign is open.
  const signs = run.shown.join() === 'multiplier' ? [1, -1] : [1];
  for (const numbers of guesses) {
    for (const sign of signs) {
      const found = fitInStages(run, hypothesis, { ...numbers, units: sign * numbers.units }, lasting);
      if (found) return found;
    }
  }
  return undefined;
}
