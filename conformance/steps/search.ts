// Lists the valid ADMMs, from the plainest on, and tries them on the probes with and without slips.
import { centreOf, traitsOf } from '../../problem/functions/index.js';
import { FORMS } from '../../problem/types.js';
import { type Update, UPDATES } from '../updates.js';
import { firstGuess, fit } from './fit.js';
import {
  type Hypothesis,
  type Numbers,
  PAPER,
  penaltyAt,
  secondStep,
  type Slip,
  touchedBy,
  X_FIRST,
  Z_FIRST,
} from './hypothesis.js';
import { LINEARISATIONS } from './minimisers.js';
import { openVectors } from './replay.js';
import type { Run } from './run.js';

/** A hypothesis that gives every probe, with its numbers on each. */
export interface Fitted {
  hypothesis: Hypothesis;
  numbers: Numbers[];
}

/** The choices that add unknowns to a fit. */
export type Freedom = Pick<Hypothesis, 'penalty' | 'relaxation' | 'linearised' | 'zShift' | 'firstShare'> & {
  ignoresMultiplier?: boolean;
};
export type Faults = Pick<Hypothesis, 'slips' | 'excused'>;

/** Over-relaxation converges up to this value. */
const LARGEST_RELAXATION = 2 + 1e-9;

export const isValidRelaxation = (relaxation: number): boolean =>
  relaxation > 1e-6 && relaxation <= LARGEST_RELAXATION;

/** `guesses` improve on the first guess for each probe. */
export function fitAll(
  runs: Run[],
  hypothesis: Hypothesis,
  guesses: Partial<Numbers>[] = [],
): Fitted | undefined {
  const numbers: Numbers[] = [];
  for (const [r, run] of runs.entries()) {
    // A relaxation of the solver's own is one constant. Anything else is a slip in the multiplier's step.
    const relaxation = hypothesis.relaxation === 'given' ? undefined : numbers[0]?.relaxation;
    const found =
      fit(run, hypothesis, guesses[r], { relaxation }) ??
      (numbers[0] && refit(run, hypothesis, numbers[0], relaxation));
    if (!found || !isValidRelaxation(found.relaxation)) return undefined;
    numbers.push(found);
  }
  return { hypothesis, numbers };
}

/** A second try, from the numbers of another probe. */
function refit(run: Run, hypothesis: Hypothesis, other: Numbers, relaxation?: number): Numbers | undefined {
  const { factors, powers, units, penalties } = other;
  const guess = {
    factors,
    powers,
    units,
    ...(hypothesis.penalty !== 'given' && { penalties: penalties.slice(0, 1) }),
  };
  return fit(run, hypothesis, guess, { relaxation });
}

/** Fits a changed hypothesis, starting from the numbers that fitted the old one. */
export function refitAll(runs: Run[], old: Fitted, change: Partial<Hypothesis>): Fitted | undefined {
  const hypothesis = { ...old.hypothesis, ...change };
  const kept = hypothesis.slips.map((slip) => old.hypothesis.slips.indexOf(slip));
  const numbers: Numbers[] = [];
  for (const [r, run] of runs.entries()) {
    const known = old.numbers[r];
    const fresh = firstGuess(run, hypothesis);
    const usual = known.penalties[known.penalties.length >> 1];
    const penalties = { given: fresh.penalties, constant: [usual], varying: known.penalties };
    const guess: Numbers = {
      ...known,
      penalties: penalties[hypothesis.penalty],
      relaxation: hypothesis.relaxation === 'given' ? fresh.relaxation : known.relaxation,
      factors: kept.map((i) => known.factors[i]),
      powers: kept.map((i) => known.powers[i]),
      offsets: fresh.offsets.length === known.offsets.length ? known.offsets : fresh.offsets,
    };
    const pinned = { relaxation: guess.relaxation };
    const found = fit(run, hypothesis, guess, pinned) ?? fit(run, hypothesis, {}, pinned);
    if (!found) return undefined;
    numbers.push(found);
  }
  return { hypothesis, numbers };
}

/**
 * Drops each freedom and each fault that the probes do not need. A fit may miss the plain reading from its first
 * guess and yet reach it by way of a richer one, which must not then be held against the solver.
 */
export function simplified(runs: Run[], fitted: Fitted): Fitted {
  const { slips, excused, penalty, relaxation } = fitted.hypothesis;
  const changes: Partial<Hypothesis>[] = [
    ...slips.map((slip) => ({ slips: slips.filter((other) => other !== slip) })),
    ...excused.map((update) => ({ excused: excused.filter((other) => other !== update) })),
    ...(penalty === 'varying' ? [{ penalty: 'constant' as const }] : []),
    ...(penalty === 'constant' && slips.length === 0 ? [{ penalty: 'given' as const }] : []),
    ...(relaxation === 'given' ? [] : [{ relaxation: 'given' as const }]),
  ];
  for (const change of changes) {
    const simpler = refitAll(runs, fitted, change);
    if (simpler) return simplified(runs, simpler);
  }
  return fitted;
}

/** The orders that the shown vectors can tell apart. The others look like another start. */
function ordersFor({ shown }: Run, seesMultiplier: boolean): (readonly Update[])[] {
  const rotated = (by: number): Update[][] =>
    [X_FIRST, Z_FIRST].map((order) => order.map((_, i) => order[(i + by) % 3]));
  const count = shown.filter((name) => name !== 'multiplier' || seesMultiplier).length;
  return [
    X_FIRST,
    Z_FIRST,
    ...(count > 1 ? rotated(1) : []),
    ...(count > 1 && seesMultiplier ? rotated(2) : []),
  ];
}

function multiplierViews(
  { shown }: Run,
  { penalty, ignoresMultiplier }: Freedom,
): Hypothesis['multiplier'][] {
  if (!shown.includes('multiplier')) return ['unscaled'];
  if (ignoresMultiplier) return shown.length > 1 ? ['ignored'] : [];
  if (penalty === 'varying') return ['unscaled', 'scaled', 'rescaled'];
  // At a constant penalty the views differ by a factor, which is fitted if there is a vector to compare with.
  return shown.length > 1 ? ['unscaled'] : ['unscaled', 'scaled'];
}

/** The same ADMM with a penalty that varies. */
export function varyingForms(run: Run, hypothesis: Hypothesis): Hypothesis[] {
  const freedom: Freedom = {
    ...hypothesis,
    penalty: 'varying',
    ignoresMultiplier: hypothesis.multiplier === 'ignored',
  };
  return multiplierViews(run, freedom).map((multiplier) => ({
    ...hypothesis,
    penalty: 'varying',
    multiplier,
  }));
}

/** The shifts of z that follow from the problem. */
export function knownShifts({ lowering }: Run): Hypothesis['zShift'][] {
  return centreOf(lowering.g) ? [undefined, 'centre'] : [undefined];
}

/** Every way to read the shown vectors, with the usual ones first. */
export function shapesFor(run: Run, freedom: Freedom): Hypothesis[] {
  const { ignoresMultiplier, ...free } = freedom;
  const seesMultiplier = run.shown.includes('multiplier') && !ignoresMultiplier;
  const swaps = run.lowering.M || run.shown.join() === 'multiplier' ? [false] : [false, true];
  const shifts = freedom.zShift ? [freedom.zShift] : knownShifts(run);
  const shapes: Hypothesis[] = [];
  for (const zSign of [1, -1] as const)
    for (const zShift of shifts)
      for (const swapped of swaps)
        for (const order of ordersFor(run, seesMultiplier))
          for (const multiplier of multiplierViews(run, freedom))
            shapes.push({ ...PAPER, ...free, order, swapped, zSign, zShift, multiplier });
  // What goes by the name x is never negated or shifted.
  return shapes.filter(
    ({ zSign, zShift, swapped }) => (zSign === 1 && !zShift) || (!swapped && run.shown.includes('z')),
  );
}

/** Whether the vectors go by their usual names and signs, and the multiplier is updated last. */
export function isUsualShape({ zSign, zShift, swapped, order }: Hypothesis, run: Run): boolean {
  const isRenamed = swapped && run.shown.includes('z');
  return zSign === 1 && !zShift && !isRenamed && order[2] === 'multiplier';
}

/** 'miscounted' is the zero start, with one update more or fewer than asked for. */
export type StartGroup = 'zero' | 'miscounted' | 'named' | 'own';

const COUNTS = { zero: [0], miscounted: [-1, 1], named: [0, -1, 1] };

export function knownStarts(
  run: Run,
  group: Exclude<StartGroup, 'own'>,
): Pick<Hypothesis, 'start' | 'extraUpdates'>[] {
  const names = group === 'named' ? Object.keys(run.namedStarts) : ['zero'];
  return COUNTS[group].flatMap((extraUpdates) => names.map((start) => ({ start, extraUpdates })));
}

/** Where nothing is hidden, an unknown start costs nothing and covers all the others. */
export function withStarts(run: Run, shapes: Hypothesis[], group: StartGroup): Hypothesis[] {
  const own = shapes.map((shape) => ({ ...shape, start: 'own' }));
  const hidesState = (shape: Hypothesis): boolean => openVectors(run, shape).length > 0;
  if (group === 'own') return own.filter(hidesState);
  const known = knownStarts(run, group).flatMap((start) =>
    own.filter(hidesState).map((shape) => ({ ...shape, ...start })),
  );
  // A miscount from a named start is rare, and an unknown start covers it.
  if (group === 'named') return known.filter(({ extraUpdates }) => extraUpdates === 0);
  return group === 'zero' ? [...own.filter((shape) => !hidesState(shape)), ...known] : known;
}

export const freedoms = (penalties: Freedom['penalty'][], relaxations: Freedom['relaxation'][]): Freedom[] =>
  relaxations.flatMap((relaxation) => penalties.map((penalty) => ({ penalty, relaxation })));

export function linearisedFreedoms({ lowering }: Run): Freedom[] {
  if (!traitsOf(lowering.f).quadratic) return [];
  return freedoms(['constant'], ['given', ...FORMS]).flatMap((freedom) =>
    LINEARISATIONS.map((linearised) => ({ ...freedom, linearised })),
  );
}

/** The same, with a shared cost wholly in f or in g. That can be too far from halves for a fit to cross. */
export function withWholeCost({ sharedCost }: Run, allowed: Freedom[]): Freedom[] {
  const shares = sharedCost ? [0.5, -0.5] : [];
  return allowed.flatMap((freedom) => shares.map((firstShare) => ({ ...freedom, firstShare })));
}

/** The valid ADMMs that give all probes, under the first freedom that has any. */
export function* validReadings(runs: Run[], allowed: Freedom[]): Generator<Fitted> {
  for (const freedom of allowed) {
    const shapes = shapesFor(runs[0], freedom);
    let found = false;
    for (const group of ['zero', 'miscounted', 'named', 'own'] as const) {
      for (const hypothesis of withStarts(runs[0], shapes, group)) {
        const fitted = fitAll(runs, hypothesis);
        if (!fitted) continue;
        found = true;
        yield fitted;
      }
    }
    if (found) return;
  }
}

function canShow(slip: Slip, run: Run, base: Hypothesis): boolean {
  if (slip.needs === 'varying penalty') return base.penalty === 'varying';
  if (slip.needs === 'x first') return secondStep(base) === 'z-step';
  if (slip.needs !== 'relaxation') return true;
  const isAboutTheGiven = slip.part !== undefined;
  return base.relaxation === 'given'
    ? run.recording.options.relaxation !== 1
    : base.relaxation === 'operator' && !isAboutTheGiven;
}

/** An update can be excused only if it is shown, and something else is left to judge. */
function canExcuse(run: Run, base: Hypothesis, excused: Update[]): boolean {
  const shown = UPDATES.filter((update) => run.shows(update, base));
  return excused.every((update) => shown.includes(update)) && excused.length < shown.length;
}

/**
 * `hint` is a fit of the same probes that left the doubted updates unjudged. The commonest wrong factors are the
 * penalty and its inverse, which may be too far from 1 for a fit to cross.
 */
function fitFromHint(runs: Run[], hypothesis: Hypothesis, hint: Fitted): Fitted | undefined {
  const { slips } = hypothesis;
  const powers = slips.length === 1 && slips[0].factor ? [0, -1, 1] : [0];
  for (const power of powers) {
    const guesses = hint.numbers.map((found) => ({
      penalties: found.penalties,
      factors: slips.map(() => penaltyAt(found, 1) ** power),
    }));
    const fitted = fitAll(runs, hypothesis, guesses);
    if (fitted) return fitted;
  }
  return undefined;
}

/** Each of the bases with each of the sets of faults, as far as they give all probes. */
export function faultyReadings(
  runs: Run[],
  bases: Hypothesis[],
  sets: Faults[],
  mayGoOn: () => boolean,
): Fitted[] {
  const [run] = runs;
  const found: Fitted[] = [];
  for (const base of bases) {
    const fitsWithout = new Map<string, Fitted | undefined>();
    function fitWithout(updates: Update[]): Fitted | undefined {
      const key = updates.join();
      if (!fitsWithout.has(key)) fitsWithout.set(key, fitAll(runs, { ...base, excused: updates }));
      return fitsWithout.get(key);
    }
    for (const { slips, excused } of sets) {
      // A search that is cut short could miss the rival that would have made it say "I cannot tell".
      if (!mayGoOn()) return [];
      if (!slips.every((slip) => canShow(slip, run, base))) continue;
      if (excused.length > 0 && !canExcuse(run, base, excused)) continue;
      const touched = slips.flatMap((slip) => touchedBy(slip, base));
      if (touched.some((update) => excused.includes(update))) continue;
      const doubted = UPDATES.filter((update) => touched.includes(update) || excused.includes(update));
      const canIsolate = canExcuse(run, base, doubted);
      const hint = canIsolate ? fitWithout(doubted) : undefined;
      // If the other updates do not fit, no slip in these will help.
      if (canIsolate && !hint) continue;
      const hypothesis = { ...base, slips, excused };
      const fitted = hint ? fitFromHint(runs, hypothesis, hint) : fitAll(runs, hypothesis);
      if (fitted) found.push(fitted);
    }
  }
  return found;
}
