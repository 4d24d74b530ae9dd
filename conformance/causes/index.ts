// The causes of a run's failures. Each is confirmed on a problem that played no part in finding it.
import type { StandardKind } from '../../problem/classes/index.js';
import { otherProblemSolved } from '../answers/solved-problem.js';
import { STATE_LEAKS } from '../checks/repeats.js';
import { type Diagnosis, familyOf } from '../result.js';
import type { Session } from '../session.js';
import { type Cause, explain, kindOf, orNothing, type Outcome, unexplained } from './cause.js';
import { explainConsequences, withoutSettledDoubts } from './consequences.js';
import { describeCrashes, describeRest, isCrash } from './descriptions.js';
import { infeasibleBySize, staleWarmStart } from './false-ends.js';
import { objectiveSlip } from './objective.js';
import { seededCauses, withMisreadData } from './seeded.js';
import {
  growingPenalty,
  solvedAtLimit,
  undeclaredOptions,
  UNNAMED_RULE,
  unsoundRule,
  untransposedDual,
} from './stopping.js';

export type { Outcome } from './cause.js';

interface Search {
  id: string;
  part: Diagnosis['part'];
  /** Whether a cause of this sort would account for the failure. */
  covers(failure: Outcome): boolean;
  /** Whether it reads answers as those of right steps. */
  needsRightSteps: boolean;
  /** Whether it is a habit of sound solvers too, which may fail a stress fixture for a reason of its own. */
  needsCoreFailure?: boolean;
  find(session: Session, kind: StandardKind): Promise<string | undefined>;
}

const isWrongAnswer = ({ check, finding }: Outcome): boolean =>
  check.id === 'law/certified-optimum' ||
  (/^(answer|convergence|stopping)\//.test(check.id) && /^(wrong|gave up)$/.test(finding.manner ?? ''));
const isFalseClaim = ({ check, finding }: Outcome): boolean =>
  check.id.startsWith('status/limit') && finding.manner === 'wrong';
const isEarlyEnd = (failure: Outcome): boolean => isWrongAnswer(failure) || isFalseClaim(failure);

/** A failure gets the first cause that covers it. */
const SEARCHES: Search[] = [
  {
    id: 'stale-warm-start',
    part: 'stopping',
    covers: isEarlyEnd,
    needsRightSteps: false,
    find: staleWarmStart,
  },
  {
    id: 'infeasible-by-size',
    part: 'stopping',
    covers: ({ finding }) => /infeasible.*but the problem has an optimum/i.test(finding.message),
    needsRightSteps: false,
    find: infeasibleBySize,
  },
  {
    id: 'growing-penalty',
    part: 'stopping',
    covers: isWrongAnswer,
    needsRightSteps: false,
    find: growingPenalty,
  },
  {
    id: 'other-problem',
    part: 'problem',
    covers: (failure) => isWrongAnswer(failure) && familyOf(failure.check.id) !== 'stopping',
    needsRightSteps: true,
    find: otherProblemSolved,
  },
  { id: 'unsound-stop', part: 'stopping', covers: isEarlyEnd, needsRightSteps: true, find: unsoundRule },
  {
    id: 'untransposed-dual',
    part: 'stopping',
    // Only where M is large does the slip spoil an answer.
    covers: (failure) => isWrongAnswer(failure) && failure.check.id.includes('-large-matrix-'),
    needsRightSteps: true,
    find: untransposedDual,
  },
  {
    id: 'ignored-options',
    part: 'convention',
    covers: isEarlyEnd,
    needsRightSteps: true,
    needsCoreFailure: true,
    find: undeclaredOptions,
  },
  {
    id: 'solved-at-limit',
    part: 'stopping',
    covers: isFalseClaim,
    needsRightSteps: false,
    find: solvedAtLimit,
  },
  {
    id: 'wrong-objective',
    part: 'answer',
    covers: ({ finding }) => finding.manner === 'objective',
    needsRightSteps: false,
    find: objectiveSlip,
  },
];

/** A solver whose steps are valid under another convention has right steps, though they fail. */
function hasWrongSteps(outcomes: Outcome[], kind: StandardKind | undefined, known: Diagnosis[]): boolean {
  const isConvention = (id?: string): boolean =>
    known.some((cause) => cause.part === 'convention' && cause.id === id);
  return outcomes.some(
    (outcome) =>
      outcome.finding.verdict === 'failed' &&
      /^(steps|prox)$/.test(familyOf(outcome.check.id)) &&
      (kind === undefined || kindOf(outcome) === kind) &&
      !isCrash(outcome) &&
      !isConvention(outcome.finding.cause?.id),
  );
}

/** An unsound rule that has a name on one kind of problem may show only its symptom on another. */
function addsNothing(text: string, earlier: Cause): boolean {
  return text.startsWith(UNNAMED_RULE) && earlier.text.endsWith(text.slice(UNNAMED_RULE.length));
}

async function causesFromAnswers(
  outcomes: Outcome[],
  session: Session,
  known: Diagnosis[],
): Promise<Cause[]> {
  const causes: Cause[] = [];
  for (const { id, part, covers, needsRightSteps, needsCoreFailure, find } of SEARCHES) {
    for (const kind of session.hello.problems) {
      const failures = unexplained(outcomes).filter((failure) => kindOf(failure) === kind && covers(failure));
      if (failures.length === 0 || (needsRightSteps && hasWrongSteps(outcomes, kind, known))) continue;
      if (needsCoreFailure && failures.every(({ check }) => check.stress)) continue;
      const text = await orNothing(find(session, kind));
      if (!text) continue;
      const same = causes.find((cause) => cause.text === text || addsNothing(text, cause));
      const isTaken = causes.some((cause) => cause.id === id);
      const explained = explain(failures, same ?? { id: isTaken ? `${id}-${kind}` : id, part, text });
      if (!same) causes.push(...explained);
    }
  }
  return causes;
}

/** Whether a failure without a cause of its own needs no description, since wrong steps are reason enough. */
function followsFromSteps(failure: Outcome, outcomes: Outcome[], diagnoses: Diagnosis[]): boolean {
  const family = familyOf(failure.check.id);
  const kind = kindOf(failure);
  if (family === 'prox') return diagnoses.some(({ part }) => part === 'z-step');
  // Another convention leaves the answers right, but breaks the laws about steps.
  if (family === 'law' && !isWrongAnswer(failure)) return hasWrongSteps(outcomes, kind, []);
  if (family !== 'steps') return hasWrongSteps(outcomes, kind, diagnoses);
  return outcomes.some(
    (other) => other.finding.cause && kindOf(other) === kind && familyOf(other.check.id) === 'steps',
  );
}

/**
 * Sets `cause` on each failure that a diagnosis explains, and returns all diagnoses, the root cause first.
 * `known` holds the causes that are already found; they lead the list.
 */
export async function diagnose(
  outcomes: Outcome[],
  session: Session,
  known: Diagnosis[] = [],
): Promise<Diagnosis[]> {
  session.caseId = undefined;
  // A solver that keeps state cannot be measured, unless a convention such as a random start is the reason.
  const leaks = outcomes.some(({ finding }) => finding.cause?.id === STATE_LEAKS.id);
  if (leaks && !known.some(({ part }) => part === 'convention')) return [{ ...STATE_LEAKS, part: 'unknown' }];
  let diagnoses = withoutSettledDoubts(known, outcomes);
  // A folder of answers cannot be asked anything new.
  if (!session.subject.answersOnly) {
    diagnoses = await withMisreadData(outcomes, session, diagnoses);
    diagnoses.push(...(await seededCauses(outcomes, session, diagnoses)));
    if (session.hello.ops.includes('solve'))
      diagnoses.push(...(await causesFromAnswers(outcomes, session, diagnoses)));
    explainConsequences(outcomes, diagnoses);
    diagnoses.push(...(await describeCrashes(unexplained(outcomes).filter(isCrash), outcomes, session)));
  }
  const rest = unexplained(outcomes).filter((failure) => !followsFromSteps(failure, outcomes, diagnoses));
  return [...diagnoses, ...describeRest(rest, outcomes)];
}
