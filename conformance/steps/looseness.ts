// Tells a slip that the probes have measured from one that may only stand in for a valid habit.
import { fit } from './fit.js';
import { multiplierName, precisionOf, sharesOtherwise } from './naming.js';
import type { Run } from './run.js';
import type { Fitted } from './search.js';
import type { Suspect } from './suspects.js';

/** A factor is moved this share of its way to 1, which is little enough for the other numbers to follow if they can. */
const NUDGE = 1e-3;
/** One probe may pin a factor down by the accident of a kink. */
const FEWEST_MEASUREMENTS = 2;

/** Whether the one slip has a steady factor other than 1 on this probe, at which alone the run fits. */
function measuresFactor(run: Run, { hypothesis, numbers }: Fitted, index: number): boolean {
  const found = numbers[index];
  const [factor] = found.factors;
  const followsPenalty = Math.abs(found.powers[0]) > precisionOf(run);
  if (followsPenalty) return false;
  const pinned = { relaxation: found.relaxation, factors: [factor + NUDGE * (1 - factor)] };
  return fit(run, hypothesis, found, pinned) === undefined;
}

/** Whether no valid start, penalty or relaxation could have given the iterates that the slip gives. */
function isMeasured(runs: Run[], fitted: Fitted): boolean {
  const [slip, ...others] = fitted.hypothesis.slips;
  const mayBeRelaxation = slip.needs === 'relaxation' || slip.id === 'multiplier-step';
  if (others.length > 0 || !slip.factor || mayBeRelaxation) return false;
  return runs.filter((run, index) => measuresFactor(run, fitted, index)).length >= FEWEST_MEASUREMENTS;
}

/**
 * A slip can stand in for a valid habit that the fit has missed, if the multiplier does not pin the reading down
 * and much else is free. Such a reading counts only against a solver that misses the optimum.
 */
export function isLoose(runs: Run[], suspect: Suspect): boolean {
  const { hypothesis, formulas } = suspect;
  const { slips, excused, penalty, start } = hypothesis;
  if (slips.length === 0) return false;
  const isPinned = runs[0].shows('multiplier', hypothesis) && multiplierName(runs, suspect) !== 'other';
  if (excused.length > 0) return !isPinned || sharesOtherwise(runs, suspect);
  if (isPinned) return false;
  const mayBeSchedule = penalty === 'varying' && slips.some(({ factor }) => factor);
  const mayBeStart = start === 'own' && slips.some((slip, i) => !slip.factor || !formulas[i]);
  return (mayBeSchedule || mayBeStart) && !isMeasured(runs, suspect);
}

/**
 * Whether a hidden multiplier is so free that the judged updates would fit almost any run. An update that is left over
 * may then be right, under a reading that the fit has missed.
 */
export function judgesLittle(run: Run, { hypothesis }: Fitted): boolean {
  const isFree = hypothesis.start === 'own' || hypothesis.penalty === 'varying';
  return isFree && !run.shows('multiplier', hypothesis);
}
