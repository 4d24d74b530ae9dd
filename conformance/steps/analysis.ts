// Works out which ADMM a solver is on one kind of problem, and what is wrong with it.
import { probeSourceOf } from '../../fixtures/catalogue/index.js';
import { hasMatrix, type StandardKind } from '../../problem/classes/index.js';
import { fitsSinglePrecision } from '../../problem/vectors.js';
import { relativeSolved } from '../answers/related-problems.js';
import { type Finding, findingFor } from '../checks/check.js';
import { PAPER_CHOICES } from '../conventions.js';
import type { Diagnosis } from '../result.js';
import { UPDATES } from '../updates.js';
import { iterateRequest, type Session, Skipped, VECTORS } from '../session.js';
import { breachesOf, heldBy, joinNamed } from './declarations.js';
import { type Evidence, explain, explainAdaptation, type Explanation } from './explain.js';
import { firstDeparture, firstGuess, fit } from './fit.js';
import { follow, pinnedBy, type Reading } from './following.js';
import { type Named, nameOf, penaltyFormula } from './naming.js';
import { fateOf, probeOf, runOf, type Scenario, SOFTER, USUAL_STEPS } from './probes.js';
import { repeatabilityOf } from './randomness.js';
import { firstShown, isSameState, shownCount } from './recording.js';
import type { Run } from './run.js';
import type { Fitted } from './search.js';
import { located, type SourceGuide } from './source.js';
import { diagnosesOf, judgeAll, type Judgements, judgementsOf } from './wording.js';

export interface Analysis {
  kind: StandardKind;
  /** Empty if the steps could not be followed. The first is that of the plainest probes. */
  readings: Reading[];
  named?: Named;
  /** The vectors that the solver shows, by its own names. */
  shown: string[];
  diagnoses: Diagnosis[];
  judgements: Judgements;
  guide?: SourceGuide;
  stopsEarly?: boolean;
  refusesLowLimits?: boolean;
  /** Far from a fitting penalty it did something that could not be followed. */
  hasUnknownHabits?: boolean;
  /** Why the steps were not checked, and how to get them checked. */
  unfollowed?: string;
  /** Nothing else shows the solver to be right, either. */
  inconclusive?: boolean;
  /** The solver gave no usable reply to a probe. */
  trouble?: Finding;
}

/** Fewer steps than this could be fitted by an unknown start and penalty, whatever they were. */
const FEWEST_STEPS = 4;
const SINGLE_PRECISION = 1e-4;
/** On a probe this much larger, a random start is nearly the zero start, from which the fit sets out. */
const DWARFING = 1024;
/** The long one passes a change of the penalty at step 100. */
const FAR_PENALTIES = [
  { penaltyFactor: 100, steps: 104 },
  { penaltyFactor: 1 / 20, steps: 24 },
];

const SHOW_MORE = 'Return x, z and multiplier from iterate.';

const OTHER_SPLITTING =
  'It may be another splitting, or an accelerated method. "admm-verify audit" checks any splitting from a log.';

const UNCOUNTED =
  'its iterates are the same however many steps are asked for. Pass the iteration limit on to the solver.';

const ONE_VECTOR_TWICE = 'Its x and z are the same vector. Return each iterate under its own name only.';

/** Whether the diagnosis finds an update wrong, but has no formula for what it does. */
export const isUnnamed = ({ id }: Diagnosis): boolean => id?.endsWith('-wrong') ?? false;

function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => (made ??= make());
}

function isSinglePrecision({ recording }: Run): boolean {
  const entries = recording.states.flatMap((state) =>
    VECTORS.flatMap((name) => (name === 'multiplier' ? [] : (state?.[name] ?? []))),
  );
  return fitsSinglePrecision(entries) && entries.some((entry) => !Number.isInteger(1024 * entry));
}

/** A vector that stays at zero through the first steps hides the size of the threshold that keeps it there. */
function isStuckAtZero({ recording, shown }: Run): boolean {
  const early = recording.states.slice(0, FEWEST_STEPS + 2).filter((state) => state !== undefined);
  return shown.some(
    (name) =>
      name !== 'multiplier' && early.length > 0 && early.every((state) => !state[name]?.some(Boolean)),
  );
}

function showsOneVectorTwice({ recording }: Run): boolean {
  const states = recording.states.filter((state) => state !== undefined);
  return states.every(({ x, z }) => x && z && isSameState({ x }, { x: z }));
}

/** What would let the gate follow a run that fits no ADMM. */
export function adviceOn(run: Run): string {
  if (showsOneVectorTwice(run)) return ONE_VECTOR_TWICE;
  return run.shown.length < VECTORS.length && !hasMatrix(run.problem) ? SHOW_MORE : OTHER_SPLITTING;
}

class Analyst {
  readonly analysis: Analysis;

  constructor(
    private readonly session: Session,
    private readonly kind: StandardKind,
  ) {
    this.analysis = {
      kind,
      readings: [],
      shown: [],
      diagnoses: [],
      judgements: judgeAll('not checked'),
      guide: session.subject.guideFor?.(kind),
    };
  }

  private async evidenceOn(scenario: Scenario, first?: Run): Promise<Evidence> {
    const { session } = this;
    const runs = [first ?? (await runOf(session, scenario, 0))];
    for (const index of [1, 2]) runs.push(await runOf(session, scenario, index));
    const held = heldBy(session.hello, this.kind);
    return {
      runs,
      fresh: once(() => runOf(session, scenario, 3)),
      fate: once(() => fateOf(session, scenario)),
      allows: (fitted) => breachesOf(held, nameOf(runs, fitted).choices, runs[0].shown).length === 0,
      takesRelaxation: held.relaxation === 'given',
      takesPenalty: !session.hello.fixed?.includes('penalty'),
    };
  }

  private addReading(runs: Run[], fitted: Fitted): void {
    const { analysis } = this;
    const named = nameOf(runs, fitted);
    analysis.named = analysis.named ? joinNamed(analysis.named, named) : named;
    analysis.readings.push({
      hypothesis: fitted.hypothesis,
      numbers: fitted.numbers[0],
      penalty: penaltyFormula(runs, fitted),
    });
  }

  /** Further probes may add a fault. If they explain a known one away, they only offer a rival to it. */
  private keepsKnownSlips({ hypothesis }: Fitted): boolean {
    const known = this.analysis.readings.flatMap((reading) => reading.hypothesis.slips);
    return known.every(({ id }) => hypothesis.slips.some((slip) => slip.id === id));
  }

  /** `condition` completes "This happens only when …". */
  private async adopt(runs: Run[], explanation: Explanation, condition?: string): Promise<void> {
    const { analysis } = this;
    if (explanation.verdict === 'unfollowed') return;
    if (analysis.readings.length === 0) analysis.judgements = judgeAll('right');
    if (explanation.verdict === 'valid') return this.addReading(runs, explanation.fitted);
    const { suspects } = explanation;
    if (!suspects.every((suspect) => this.keepsKnownSlips(suspect))) return;
    // An x-step that is wrong is not thereby an inexact one.
    this.addReading(runs, { ...suspects[0], hypothesis: { ...suspects[0].hypothesis, excused: [] } });
    const judgements = judgementsOf(suspects);
    for (const update of UPDATES) {
      if (analysis.judgements[update] !== 'wrong' && judgements[update] !== 'right')
        analysis.judgements[update] = judgements[update];
    }
    const { guide } = analysis;
    for (const found of diagnosesOf(runs, suspects, guide?.names)) {
      if (analysis.diagnoses.some(({ id }) => id === found.id)) continue;
      const diagnosis = guide ? await located(guide, runs, suspects[0], found) : found;
      const text = condition ? `${diagnosis.text} This happens only when ${condition}.` : diagnosis.text;
      analysis.diagnoses.push({ ...diagnosis, text });
    }
  }

  private async giveUp({ runs, fate }: Evidence, why: string, remark?: string): Promise<void> {
    const { analysis } = this;
    if (analysis.diagnoses.length > 0) return;
    // Earlier probes may have been followed, but they then missed what these show.
    analysis.judgements = judgeAll('not checked');
    const brokeAt = runs.find(({ recording }) => recording.brokeAt)?.recording.brokeAt;
    const outcome = brokeAt ? 'astray' : await fate();
    if (outcome !== 'astray') {
      analysis.unfollowed = outcome === 'uncounted' ? UNCOUNTED : why;
      analysis.inconclusive = outcome === 'unclear' && !this.session.hello.fixed?.includes('maxIterations');
      return;
    }
    const what = brokeAt
      ? `are not finite from step ${brokeAt} on`
      : 'follow no ADMM that the gate knows, and do not approach the optimum';
    const advice =
      runs[0].shown.length < VECTORS.length && !brokeAt ? ` To have the update named: ${SHOW_MORE}` : '';
    analysis.diagnoses.push({
      id: 'iterates-astray',
      part: 'unknown',
      text: `The iterates ${what}.${remark ? ` ${remark}` : advice}`,
    });
  }

  private async examine(scenario: Scenario, first?: Run, condition?: string): Promise<void> {
    const evidence = await this.evidenceOn(scenario, first);
    const { runs } = evidence;
    if (this.session.hasOtherLengths && hasMatrix(runs[0].problem))
      return this.giveUp(evidence, `its z has another length than ours. ${OTHER_SPLITTING}`);
    if (runs.some(({ recording }) => shownCount(recording) < FEWEST_STEPS)) {
      const why = `the iterates stand still within ${FEWEST_STEPS} steps, which is too few to follow. Let iterate take the steps that it is asked for, or reply with "history".`;
      return this.giveUp(evidence, why);
    }
    const explanation = await explain(evidence);
    const isBroken = runs.some(({ recording }) => recording.brokeAt);
    await this.adopt(runs, explanation, condition);
    if (explanation.verdict === 'faulty' || (explanation.verdict === 'valid' && !isBroken)) return;
    const why = `the iterates follow no ADMM that the gate knows. ${adviceOn(runs[0])}`;
    await this.giveUp(evidence, why, explanation.verdict === 'unfollowed' ? explanation.remark : undefined);
  }

  private follows(run: Run): boolean {
    return this.analysis.readings.some(
      (reading) =>
        follow(run, reading, [reading.hypothesis]) ?? fit(run, reading.hypothesis, {}, pinnedBy(reading)),
    );
  }

  /** A solver may have separate code for the other shape and for relaxation. */
  private async examineIfNew(scenario: Scenario, condition?: string): Promise<void> {
    const run = await runOf(this.session, scenario, 0).catch((error: unknown) => {
      if (!(error instanceof Skipped)) throw error;
    });
    if (run && (run.recording.brokeAt || !this.follows(run))) await this.examine(scenario, run, condition);
  }

  /** A penalty far from a good one brings out the rule by which a solver changes it. */
  private async examineAdaptation(scenario: Scenario): Promise<void> {
    const { analysis } = this;
    const run = await runOf(this.session, scenario, 0);
    const [{ hypothesis }] = analysis.readings;
    if (shownCount(run.recording) < FEWEST_STEPS || this.follows(run)) return;
    const departure = firstDeparture(run, hypothesis, firstGuess(run, hypothesis));
    const steps = Math.max(USUAL_STEPS, (departure?.k ?? 0) + USUAL_STEPS / 2);
    const evidence = await this.evidenceOn({ ...scenario, steps });
    const explanation = await explainAdaptation(evidence, hypothesis);
    if (explanation.verdict === 'unfollowed') analysis.hasUnknownHabits = true;
    await this.adopt(evidence.runs, explanation);
  }

  private async lookAtStart(scenario: Scenario): Promise<'follow' | 'leave'> {
    const { analysis, session } = this;
    const repeatability = await repeatabilityOf(session, this.kind);
    if (repeatability === 'repeats') return 'follow';
    if (repeatability === 'random')
      analysis.named = {
        choices: { ...PAPER_CHOICES, start: 'random' },
        phrases: { start: 'starts at random' },
      };
    const { problem, options } = probeOf(session, scenario, 0);
    const { state, history } = await session.show(iterateRequest(problem, options, scenario.steps));
    if (history) return 'follow';
    analysis.shown = VECTORS.filter((name) => state[name]);
    analysis.unfollowed =
      'each call is another run, so its steps cannot be followed. Reply to iterate with "history".';
    return 'leave';
  }

  async run(): Promise<void> {
    const { analysis, session, kind } = this;
    const usual: Scenario = { kind, shape: 'usual', steps: USUAL_STEPS };
    if ((await this.lookAtStart(usual)) === 'leave') return;
    let first: Run | undefined = await runOf(session, usual, 0);
    if (isStuckAtZero(first)) {
      usual.penaltyFactor = SOFTER;
      first = await runOf(session, usual, 0);
    }
    analysis.shown = first.shown;
    analysis.stopsEarly = first.recording.stopped;
    analysis.refusesLowLimits = firstShown(first.recording) > 0;
    const lacksDigits = isSinglePrecision(first) && first.recording.floor < SINGLE_PRECISION / 100;
    if (lacksDigits) [usual.floor, first] = [SINGLE_PRECISION, undefined];
    const hidesRandomStart =
      analysis.named?.choices.start === 'random' && analysis.shown.length < VECTORS.length;
    if (hidesRandomStart && !lacksDigits) [usual.magnification, first] = [DWARFING, undefined];
    await this.examine(usual, first);
    if (await this.solvesRelative()) return;
    // With an update that is wrong or in doubt beyond any formula, further probes could not be followed.
    const isInDoubt = Object.values(analysis.judgements).includes('not checked');
    if (analysis.readings.length > 0 && !analysis.diagnoses.some(isUnnamed) && !isInDoubt)
      await this.examineOthers(usual);
    if (!lacksDigits) return;
    const text = `The solver computes in single precision. If that is on purpose, add --step-tolerance ${SINGLE_PRECISION}.`;
    analysis.diagnoses.push({ id: 'single-precision', part: 'convention', text });
  }

  /** Right steps for a related problem are wrong steps for ours, and the problem is then the cause. */
  private async solvesRelative(): Promise<boolean> {
    const { analysis } = this;
    const isSuspect = analysis.diagnoses.length > 0 || analysis.readings.length === 0;
    const text = isSuspect ? await relativeSolved(this.session, this.kind) : undefined;
    if (!text) return false;
    analysis.diagnoses = [{ id: 'other-problem', part: 'problem', text }];
    analysis.judgements = judgeAll('not checked');
    analysis.inconclusive = false;
    return true;
  }

  private async examineOthers(usual: Scenario): Promise<void> {
    const { analysis } = this;
    await this.examineIfNew({ ...usual, shape: 'other' }, probeSourceOf(this.kind).otherShape);
    for (const form of this.session.hello.forms) await this.examineIfNew({ ...usual, form });
    for (const far of FAR_PENALTIES) {
      if (analysis.named?.choices.penalty !== 'varying' && analysis.diagnoses.length === 0)
        await this.examineAdaptation({ ...usual, ...far });
    }
  }
}

const analyses = new WeakMap<Session, Map<StandardKind, Analysis>>();

/** The analyses that this session has made so far. */
export function analysesOf(session: Session): Map<StandardKind, Analysis> {
  if (!analyses.has(session)) analyses.set(session, new Map());
  return analyses.get(session)!;
}

/** Analyses the solver on this kind, once in a session. */
export async function analysisOf(session: Session, kind: StandardKind): Promise<Analysis> {
  const known = analysesOf(session).get(kind);
  if (known) return known;
  const analyst = new Analyst(session, kind);
  try {
    await analyst.run();
  } catch (error) {
    analyst.analysis.trouble = { ...findingFor(error), request: session.lastRequest };
  }
  analysesOf(session).set(kind, analyst.analysis);
  return analyst.analysis;
}
