// Decides what a set of probes shows: a valid ADMM, one with slips, or nothing that can be followed.
import { FORMS } from '../../problem/types.js';
import { largestMagnitude } from '../../problem/vectors.js';
import { distance } from '../checks/check.js';
import { UPDATES } from '../updates.js';
import type { Hypothesis, Slip } from './hypothesis.js';
import { isLoose, judgesLittle } from './looseness.js';
import { minimiserSlips } from './minimiser-slips.js';
import { withNamedStart } from './naming.js';
import type { Fate } from './probes.js';
import { replay } from './replay.js';
import type { Run } from './run.js';
import {
  type Faults,
  faultyReadings,
  fitAll,
  type Fitted,
  type Freedom,
  freedoms,
  isUsualShape,
  linearisedFreedoms,
  shapesFor,
  simplified,
  type StartGroup,
  validReadings,
  varyingForms,
  withStarts,
  withWholeCost,
} from './search.js';
import { COEFFICIENT_SLIPS } from './slips.js';
import { hidesCost, predicts, type Suspect, suspectFrom } from './suspects.js';
import { otherWeightOf, ownRelaxationOf, thresholdSlipOf } from './twins.js';

export type Explanation =
  | { verdict: 'valid'; fitted: Fitted }
  /** More than one suspect means that the probes cannot tell them apart. */
  | { verdict: 'faulty'; suspects: Suspect[] }
  /** `remark` says what the probes do show. */
  | { verdict: 'unfollowed'; remark?: string };

export interface Evidence {
  /** At least three. */
  runs: Run[];
  /** A probe that no fit has seen, on which each cause must predict the solver's steps. */
  fresh(): Promise<Run>;
  /** Where a long run of the solver ends. */
  fate(): Promise<Fate>;
  /** Whether the solver's declarations allow this reading. */
  allows(fitted: Fitted): boolean;
  /** It has declared that it takes the given relaxation. */
  takesRelaxation: boolean;
  /** It has not declared a penalty of its own. */
  takesPenalty: boolean;
}

/** The iterations that all searches together may replay, which take a few seconds, and the most that one may take of them. */
const BUDGET = 1_500_000;
const SEARCH_BUDGET = 500_000;

const COST_OR_BOTH_STEPS =
  'The multiplier update is right, so either the costs are misread, or the x-step and the z-step are both wrong, as they are when they share a faulty projection.';

function pairsOf(slips: Slip[]): Faults[] {
  const common = slips.filter((slip) => slip.common);
  const isOnProblem = (slip: Slip): boolean =>
    slip.minimisers !== undefined && slip.touches.includes('x-step');
  const pairs = common.flatMap((first, i) => common.slice(i + 1).map((second) => [first, second]));
  return pairs.filter((pair) => !pair.every(isOnProblem)).map((pair) => ({ slips: pair, excused: [] }));
}

const isInnocent = ({ hypothesis }: Fitted): boolean =>
  hypothesis.slips.length + hypothesis.excused.length === 0;

const excusesOnlyX = ({ hypothesis: { slips, excused } }: Fitted): boolean =>
  slips.length === 0 && excused.join() === 'x-step';

function explanationFrom(suspects: Suspect[]): Explanation | undefined {
  if (suspects.length === 0) return undefined;
  return isInnocent(suspects[0])
    ? { verdict: 'valid', fitted: suspects[0] }
    : { verdict: 'faulty', suspects };
}

/** The error of an inexact step is in proportion to the move of x. That of a wrong one outgrows it by this factor. */
const OUTGROWN = 5;

/** In a run that stopped early: whether the x-step's error has outlasted the movement of x over the second half. */
function xErrorStays(run: Run, { hypothesis, numbers }: Fitted): boolean {
  const errors: number[] = [];
  const path: number[][] = [];
  replay(run, { ...hypothesis, excused: [] }, numbers[0], {
    steps: run.recording.states.length,
    onError(k, update, entries) {
      if (update === 'x-step') errors[k] = largestMagnitude(entries);
    },
    onState: (k, { x }) => (path[k] = x),
  });
  const ratioAt = (k: number): number => errors[k] / distance(path[k - 1], path[k]);
  const last = path.length - 1;
  return ratioAt(last) > Math.max(OUTGROWN ** 2, OUTGROWN * ratioAt(Math.ceil(last / 2)));
}

/** The shapes that a search for slips covers. The usual ones are a ninth of all. */
type Tier = 'usual' | 'unusual' | 'all';

class Inquiry {
  private readonly runs: Run[];
  readonly slips: Slip[];
  private readonly workLimit: number;

  constructor(private readonly evidence: Evidence) {
    this.runs = evidence.runs;
    this.slips = [...COEFFICIENT_SLIPS, ...minimiserSlips(this.runs[0])];
    this.workLimit = this.work + BUDGET;
  }

  private get work(): number {
    return this.runs.reduce((sum, { work }) => sum + work, 0);
  }

  /** The first valid reading that the solver's declarations allow, or else the first. */
  private valid(allowed: Freedom[]): Explanation | undefined {
    let first: Fitted | undefined;
    for (const found of validReadings(this.runs, allowed)) {
      const fitted = withNamedStart(this.runs, simplified(this.runs, found));
      if (this.evidence.allows(fitted)) return { verdict: 'valid', fitted };
      first ??= fitted;
    }
    return first && { verdict: 'valid', fitted: first };
  }

  private twinsOf(fitted: Fitted): Fitted[] {
    const { runs, takesPenalty, takesRelaxation } = this.evidence;
    const twins = [
      otherWeightOf(runs, fitted),
      takesPenalty ? thresholdSlipOf(runs, fitted) : undefined,
      takesRelaxation ? undefined : ownRelaxationOf(runs, fitted),
    ];
    return twins.filter((twin) => twin !== undefined);
  }

  /** The least odd of the faulty readings that give the probes and predict a fresh one. */
  async confirmed(bases: Hypothesis[], sets: Faults[]): Promise<Suspect[]> {
    const { runs } = this;
    const workLimit = Math.min(this.work + SEARCH_BUDGET, this.workLimit);
    const found = faultyReadings(runs, bases, sets, () => this.work < workLimit);
    if (found.length === 0) return [];
    const fresh = await this.evidence.fresh();
    const twins = found.flatMap((fitted) => this.twinsOf(fitted));
    const suspects = [...found, ...twins].map((rough) => suspectFrom(runs, rough));
    const innocent = suspects.find(isInnocent);
    if (innocent) return [innocent];
    let confirmed = suspects.filter((suspect) => predicts(suspect, fresh));
    const firm = confirmed.filter((suspect) => !isLoose(runs, suspect));
    if (firm.length < confirmed.length && (await this.evidence.fate()) !== 'astray') confirmed = firm;
    const least = Math.min(...confirmed.map(({ oddness }) => oddness));
    return confirmed.filter(({ oddness }) => oddness === least);
  }

  private async suspects(
    allowed: Freedom[],
    groups: StartGroup[],
    sets: Faults[],
    tier: Tier = 'all',
  ): Promise<Suspect[]> {
    const [run] = this.runs;
    const shapes = allowed
      .flatMap((freedom) => shapesFor(run, freedom))
      .filter((shape) => tier === 'all' || isUsualShape(shape, run) === (tier === 'usual'));
    for (const group of groups) {
      const suspects = await this.confirmed(withStarts(run, shapes, group), sets);
      if (suspects.length > 0) return suspects;
    }
    return [];
  }

  private async faulty(
    allowed: Freedom[],
    groups: StartGroup[],
    sets: Faults[],
    tier?: Tier,
  ): Promise<Explanation | undefined> {
    return explanationFrom(await this.suspects(allowed, groups, sets, tier));
  }

  private async xErrorDiesAway(fitted: Fitted): Promise<boolean> {
    const fate = await this.evidence.fate();
    return fate === 'optimum' || (fate === 'unclear' && !xErrorStays(this.runs[0], fitted));
  }

  /** An x-step that no formula describes is valid if its error dies away, and the other updates are right. */
  private async inexact(allowed: Freedom[]): Promise<Explanation | undefined> {
    const excused: Faults = { slips: [], excused: ['x-step'] };
    for (const freedom of allowed) {
      const [fitted] = await this.suspects([freedom], ['zero', 'own'], [excused]);
      if (!fitted) continue;
      const isValid = isInnocent(fitted) || (await this.xErrorDiesAway(fitted));
      return isValid ? { verdict: 'valid', fitted } : undefined;
    }
    return undefined;
  }

  /** A z that is measured from a point of the solver's own. That point is fitted, so x must be there to compare with. */
  private async shifted(allowed: Freedom[]): Promise<Explanation | undefined> {
    const { shown } = this.runs[0];
    if (!shown.includes('x') || !shown.includes('z') || (await this.evidence.fate()) === 'astray') return;
    return this.valid(allowed.map((freedom) => ({ ...freedom, zShift: 'own' })));
  }

  /** Updates that are wrong in a way that no slip describes. */
  private async unexplained(allowed: Freedom[][], singles: Faults[]): Promise<Explanation | undefined> {
    const mayMisreadCost = (suspect: Suspect): boolean => hidesCost(this.runs[0], suspect);
    const alone = UPDATES.map((update): Faults => ({ slips: [], excused: [update] }));
    const withSlip = alone.flatMap(({ excused }) => singles.map(({ slips }) => ({ slips, excused })));
    for (const group of allowed) {
      const found = await this.faulty(group, ['zero', 'own'], [...alone, ...withSlip]);
      if (found?.verdict !== 'faulty') {
        if (found) return found;
        continue;
      }
      if (found.suspects.some(mayMisreadCost)) return { verdict: 'unfollowed' };
      // A slip may have led the fit to an inexact x-step that it had missed, and then have fitted away to nothing.
      const inexact = found.suspects.find(excusesOnlyX);
      if (inexact && (await this.xErrorDiesAway(inexact))) return { verdict: 'valid', fitted: inexact };
      // An update that no formula gives, in a run that reaches the optimum, may be a valid variant.
      const isUnnamed = found.suspects.some(
        ({ hypothesis: { slips, excused } }) =>
          slips.length === 0 || excused.some((update) => update !== 'x-step'),
      );
      if (!isUnnamed) return found;
      const fate = await this.evidence.fate();
      const isInDoubt =
        fate === 'unclear' && found.suspects.some((suspect) => judgesLittle(this.runs[0], suspect));
      return fate === 'optimum' || isInDoubt ? { verdict: 'unfollowed' } : found;
    }
    // Two updates that differ from ours may belong to a valid method that we do not know.
    if ((await this.evidence.fate()) !== 'astray') return undefined;
    const twos = UPDATES.map((right): Faults => ({
      slips: [],
      excused: UPDATES.filter((update) => update !== right),
    }));
    const suspects = await this.suspects(freedoms(['given'], ['given']), ['zero'], twos);
    if (!suspects.some(mayMisreadCost)) return explanationFrom(suspects);
    const isMultiplierRight = suspects.every(({ hypothesis }) => !hypothesis.excused.includes('multiplier'));
    return { verdict: 'unfollowed', remark: isMultiplierRight ? COST_OR_BOTH_STEPS : undefined };
  }

  /** Each stage is tried only if those before it found nothing. The cheap and the likely come first. */
  stages(): (() => Explanation | undefined | Promise<Explanation | undefined>)[] {
    const singles = this.slips.map((slip): Faults => ({ slips: [slip], excused: [] }));
    const constant = freedoms(['constant'], ['given']);
    const relaxed = freedoms(['constant'], [...FORMS]);
    const varying = freedoms(['varying'], ['given']);
    const varyingRelaxed = freedoms(['varying'], [...FORMS]);
    const blind = (all: Freedom[]): Freedom[] =>
      all.map((freedom) => ({ ...freedom, ignoresMultiplier: true }));
    const plain = [...freedoms(['given'], ['given']), ...constant];
    const ownRelaxation = [...freedoms(['given'], [...FORMS]), ...relaxed];
    const wholeCost = withWholeCost(this.runs[0], [...varying, ...varyingRelaxed]);
    return [
      () => this.valid([...plain, ...(this.evidence.takesRelaxation ? [] : ownRelaxation), ...varying]),
      () => this.valid(blind(plain)),
      () => this.faulty(constant, ['zero'], singles),
      () => this.valid([...(this.evidence.takesRelaxation ? ownRelaxation : []), ...varyingRelaxed]),
      () => this.valid([...linearisedFreedoms(this.runs[0]), ...blind([...ownRelaxation, ...varying])]),
      () => this.faulty(relaxed, ['zero'], singles, 'usual'),
      // This comes first, since an extreme first penalty can pass for an update that was not made.
      () => this.faulty(constant, ['miscounted'], singles, 'usual'),
      () => this.faulty(varying, ['zero'], singles, 'usual'),
      () => this.faulty(constant, ['own'], singles, 'usual'),
      () => this.inexact([...constant, ...relaxed, ...varying, ...varyingRelaxed]),
      () => this.faulty(constant, ['zero'], pairsOf(this.slips), 'usual'),
      () => this.valid(blind(varyingRelaxed)),
      () => this.faulty(varyingRelaxed, ['zero'], singles, 'usual'),
      () => this.faulty([...relaxed, ...varying], ['zero'], singles, 'unusual'),
      () => this.unexplained([constant, relaxed, varying], singles),
      () => this.faulty(blind(constant), ['zero', 'named'], singles),
      () => this.faulty(constant, ['named'], singles, 'usual'),
      // With one unknown fewer, a fit may succeed where an unknown start has left it too much room.
      () => this.faulty(freedoms(['given'], ['given']), ['own'], singles, 'usual'),
      () => this.faulty(relaxed, ['own'], singles, 'usual'),
      () => this.faulty(varying, ['named', 'own'], singles, 'usual'),
      () => this.valid(wholeCost),
      () => this.shifted([...plain, ...ownRelaxation, ...varying, ...varyingRelaxed, ...wholeCost]),
    ];
  }
}

export async function explain(evidence: Evidence): Promise<Explanation> {
  for (const stage of new Inquiry(evidence).stages()) {
    const explanation = await stage();
    if (explanation) return explanation;
  }
  return { verdict: 'unfollowed' };
}

/** For a solver that follows `known` at a fitting penalty, and departs from it at one that is far off. */
export async function explainAdaptation(evidence: Evidence, known: Hypothesis): Promise<Explanation> {
  const bases = varyingForms(evidence.runs[0], known);
  for (const hypothesis of bases) {
    const fitted = fitAll(evidence.runs, hypothesis);
    if (fitted) return { verdict: 'valid', fitted };
  }
  const inquiry = new Inquiry(evidence);
  const sets = inquiry.slips
    .filter((slip) => slip.knobs)
    .map((slip) => ({ slips: [slip], excused: known.excused }));
  const suspects = await inquiry.confirmed(bases, sets);
  // A slip may fit away to nothing. What remains is the inexact x-step that was already accepted.
  const withoutSlip = suspects.find(({ hypothesis }) => hypothesis.slips.length === 0);
  if (withoutSlip) return { verdict: 'valid', fitted: withoutSlip };
  return explanationFrom(suspects) ?? { verdict: 'unfollowed' };
}
