// Iterates judged from the solver's own previous state, under the conventions that the probes showed.
import type { RequestOptions } from '../../fixtures/schema.js';
import type { StandardKind } from '../../problem/classes/index.js';
import type { StandardProblem } from '../../problem/types.js';
import { largestMagnitude } from '../../problem/vectors.js';
import type { Update } from '../updates.js';
import { iterateRequest, type Session, type Vectors } from '../session.js';
import { type Analysis, analysisOf } from '../steps/analysis.js';
import { describe, heldBy } from '../steps/declarations.js';
import { type Departure, firstDeparture } from '../steps/fit.js';
import { type Hypothesis, type Numbers, X_FIRST } from '../steps/hypothesis.js';
import { vectorsInPaperTerms } from '../steps/paper-terms.js';
import { record, shownCount } from '../steps/recording.js';
import { lastUnjudged, multiplierFactor, openVectors, replay } from '../steps/replay.js';
import { Run } from '../steps/run.js';
import { expectedNumbers, follow, variationsOf } from '../steps/following.js';
import { breachesIn } from '../steps/summary.js';
import { type Check, failed, type Finding, finiteOrNull, passed, short, undecided } from './check.js';

/** An inner solver that stops at a tolerance of its own may be exact on the probes, and this far off elsewhere. */
const INNER_TOLERANCE = 1e-4;

async function analysed(session: Session, kind: StandardKind): Promise<Analysis> {
  const analysis = await analysisOf(session, kind);
  if (analysis.shown.length > 0) session.vectors = vectorsInPaperTerms(analysis);
  return analysis;
}

function findingOnBreach(session: Session, analysis: Analysis): Finding | undefined {
  const breaches = breachesIn(session.hello, analysis);
  if (breaches.length === 0) return undefined;
  const found = breaches.map((choice) => `${choice} is ${analysis.named!.choices[choice]}`);
  return failed(`against its declaration, ${found.join(' and ')}`);
}

export function probeCheck(kind: StandardKind): Check {
  return {
    id: `steps/probes/${kind}`,
    kind,
    method: 'admm',
    async run(session) {
      const analysis = await analysed(session, kind);
      const { diagnoses, trouble, unfollowed, named } = analysis;
      if (diagnoses.length > 0) return failed(diagnoses[0].text);
      if (trouble) return { ...trouble };
      const otherwise = unfollowed
        ? undecided(unfollowed)
        : passed(`a valid ADMM: ${describe(named!) || "the paper's"}`);
      return findingOnBreach(session, analysis) ?? otherwise;
    },
  };
}

function nameShown(update: Update, { swapped }: Hypothesis): keyof Vectors {
  if (update === 'multiplier') return update;
  return (update === 'x-step') === swapped ? 'z' : 'x';
}

/** The entry that is furthest off, in the solver's own terms, and its course over the steps. */
function failureAt(run: Run, hypothesis: Hypothesis, numbers: Numbers, departure: Departure): Finding {
  const { problem, options, states } = run.recording;
  const { update, error, allowed } = departure;
  const vector = nameShown(update, hypothesis);
  const index = Math.max(
    0,
    error.findIndex((entry) => Math.abs(entry) === largestMagnitude(error)),
  );
  const unitAt = (k: number): number =>
    update === 'multiplier'
      ? multiplierFactor(hypothesis, numbers, k)
      : update === 'z-step'
        ? hypothesis.zSign
        : 1;
  const course: NonNullable<Finding['mismatch']>['course'] = [];
  replay(run, hypothesis, numbers, {
    steps: states.length,
    onError(k, judged, errors) {
      const actual = states[k]![vector]?.[index] ?? NaN;
      const expected = actual + errors[index] / unitAt(k);
      if (judged === update && Number.isFinite(expected)) course.push({ step: k + 1, expected, actual });
    },
  });
  const step = departure.k + 1;
  const { expected, actual } = course.find((point) => point.step === step) ?? {};
  const setting = `penalty ${options.penalty}, relaxation ${options.relaxation}`;
  const margin = short(allowed / Math.abs(unitAt(departure.k)));
  return {
    ...failed(
      `first wrong at iteration ${step} (${setting}): ${vector}[${index}] is ${actual}, expected ${expected} ± ${margin}`,
    ),
    error: finiteOrNull(largestMagnitude(error) / run.sizes[departure.k]),
    tolerance: allowed / run.sizes[departure.k],
    mismatch: { step, vector, index, course },
    request: iterateRequest(problem, options, step),
  };
}

/** The valid ADMM that the reading is, or would be without its slips, from the start of this run. */
function validFor(run: Run, hypothesis: Hypothesis): Hypothesis {
  return { ...hypothesis, slips: [], ...(run.recording.options.start && { start: 'given' }) };
}

/** Why a departure may be the gate's lack and not the solver's fault. */
function doubtAbout(
  session: Session,
  analysis: Analysis,
  run: Run,
  hypothesis: Hypothesis,
  departure: Departure,
): string | undefined {
  if (analysis.diagnoses.length > 0) return undefined;
  const { choices } = analysis.named!;
  const rebuildsState = openVectors(run, { ...hypothesis, start: 'own' }).length > 0;
  const hasUnknowns = choices.penalty !== 'given' || choices.start !== 'zero' || choices.xStep === 'inexact';
  if (rebuildsState && (hasUnknowns || analysis.hasUnknownHabits))
    return 'the vectors that the solver hides could not be rebuilt on this problem';
  if (hypothesis.zShift === 'own') return 'the shift of its z could not be fitted on this problem';
  // The departure was found under the first penalty, so after the first step it says nothing about the solver.
  if (hypothesis.penalty === 'varying' && departure.k > 0 && !run.recording.brokeAt)
    return 'its varying penalty could not be fitted on this problem';
  const isSlight = largestMagnitude(departure.error) <= INNER_TOLERANCE * run.sizes[departure.k];
  const mayBeInexact = heldBy(session.hello, analysis.kind).xStep !== 'exact';
  if (isSlight && mayBeInexact && (departure.update === 'x-step' || !run.shows('x-step', hypothesis)))
    return `the x-step is off by ${short(largestMagnitude(departure.error))}, as an iterative one may be`;
  const usesWholeStart =
    hypothesis.order === X_FIRST && choices.multiplier !== 'other' && !hypothesis.linearised;
  if (run.recording.options.start && !usesWholeStart && departure.k === 0)
    return 'under its conventions, a warm start of z and the multiplier has more than one meaning';
  return undefined;
}

function judgeRun(session: Session, analysis: Analysis, run: Run): Finding {
  const { recording } = run;
  const heldPenalty = heldBy(session.hello, analysis.kind).penalty ?? 'varying';
  const mayVary = heldPenalty === 'varying' && analysis.diagnoses.length === 0;
  for (const reading of analysis.readings) {
    const followed = follow(run, reading, variationsOf(run, validFor(run, reading.hypothesis), mayVary));
    if (!followed) continue;
    if (recording.brokeAt)
      return { ...failed(`iteration ${recording.brokeAt} is not finite`), manner: 'not finite' };
    const judged = recording.states.slice(lastUnjudged(run, followed.hypothesis) + 1).filter(Boolean).length;
    if (judged === 0) return undecided('the solver stopped before a step could be checked');
    return passed(`each of ${judged} steps follows from the one before`);
  }
  const hypothesis = validFor(run, analysis.readings[0].hypothesis);
  const numbers = expectedNumbers(run, { ...analysis.readings[0], hypothesis });
  const departure = firstDeparture(run, hypothesis, numbers)!;
  const doubt = doubtAbout(session, analysis, run, hypothesis, departure);
  return doubt ? undecided(doubt) : failureAt(run, hypothesis, numbers, departure);
}

export async function checkOwnSteps(
  session: Session,
  problem: StandardProblem,
  options: RequestOptions,
  steps: number,
): Promise<Finding> {
  const analysis = await analysed(session, problem.kind);
  const breach = findingOnBreach(session, analysis);
  if (breach) return breach;
  if (analysis.readings.length === 0 && analysis.diagnoses.length > 0)
    return failed(analysis.diagnoses[0].text);
  if (analysis.readings.length === 0 && analysis.unfollowed) return undecided(analysis.unfollowed);
  const run = new Run(await record(session, problem, options, steps));
  if (analysis.readings.length === 0)
    return undecided('its conventions are unknown, since it did not answer the probes');
  const finding = judgeRun(session, analysis, run);
  const isInDoubt = finding.verdict === 'failed' && analysis.unfollowed && shownCount(run.recording) > 0;
  return isInDoubt && analysis.diagnoses.length === 0 ? undecided(analysis.unfollowed!) : finding;
}
