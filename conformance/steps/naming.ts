// Puts names to the numbers of a fit: which penalty, which multiplier, which start.
import { probeSourceOf } from '../../fixtures/catalogue/index.js';
import type { Choices } from '../conventions.js';
import {
  agree,
  AGREEMENT,
  factorCount,
  findFormula,
  type Formula,
  type Quantities,
  showFormula,
  showNumber,
} from './formula.js';
import { type Hypothesis, type Numbers, penaltyAt, type Slip } from './hypothesis.js';
import { multiplierFactor } from './replay.js';
import type { Run } from './run.js';
import { type Fitted, knownStarts, refitAll } from './search.js';

/** How closely fitted numbers can be expected to agree. */
export const precisionOf = ({ recording }: Run): number => Math.max(AGREEMENT, 10 * recording.floor);

/** The quantities are those of the problem that the solver solves, which one of `slips` may have changed. */
export function quantitiesOf(run: Run, penalty: number, slips: Slip[] = []): Quantities {
  const { problem, options } = run.recording;
  const change = slips.find((slip) => slip.solves);
  const ofProblem = run.remembered(`quantities ${change?.id}`, () =>
    probeSourceOf(problem.kind).quantities(change?.solves?.(problem) ?? problem),
  );
  return { penalty, ...ofProblem, ...(options.relaxation !== 1 && { relaxation: options.relaxation }) };
}

/** The solver's first penalty in terms of the given one. From an unknown start, only the second may show. */
export function penaltyFormula(runs: Run[], { hypothesis, numbers }: Fitted): Formula | undefined {
  const quantities = runs.map((run) => quantitiesOf(run, run.recording.options.penalty));
  const formulaAt = (k: number): Formula | undefined =>
    findFormula(
      numbers.map((found) => penaltyAt(found, k)),
      quantities,
      precisionOf(runs[0]),
    );
  const showsFirst = hypothesis.start !== 'own' && hypothesis.extraUpdates >= 0;
  return (showsFirst ? formulaAt(0) : undefined) ?? formulaAt(1);
}

export function penaltyChoice(formula: Formula | undefined): Exclude<Choices['penalty'], 'varying'> {
  const power = formula && factorCount(formula) === 1 ? formula.powers.penalty : undefined;
  const isPlain = formula !== undefined && agree(formula.coefficient, 1, 1e-3);
  if (power === 1) return isPlain ? 'given' : 'multiple';
  return power === -1 && isPlain ? 'inverse' : 'own';
}

export function slipFormulas(runs: Run[], { hypothesis, numbers }: Fitted): (Formula | undefined)[] {
  const quantities = runs.map((run, r) => quantitiesOf(run, penaltyAt(numbers[r], 1), hypothesis.slips));
  return hypothesis.slips.map((_, i) =>
    findFormula(
      numbers.map(({ factors }) => factors[i]),
      quantities,
      precisionOf(runs[0]),
    ),
  );
}

/** 'given-units' is u times the given penalty, from an adapter that does not know the solver's own. */
export function multiplierName(
  runs: Run[],
  { hypothesis, numbers }: Fitted,
): Choices['multiplier'] | 'given-units' {
  if (hypothesis.multiplier === 'ignored') return 'other';
  if (!runs[0].shown.includes('multiplier')) return 'unscaled';
  const sign = Math.sign(numbers[0].units);
  const isScaledBy = (size: (found: Numbers, run: Run) => number): boolean =>
    numbers.every((found, r) => {
      const factor =
        hypothesis.multiplier === 'unscaled' ? multiplierFactor(hypothesis, found, 1) : found.units;
      return agree(sign * factor * size(found, runs[r]), 1, precisionOf(runs[r]));
    });
  if (hypothesis.multiplier === 'unscaled' && isScaledBy((found) => penaltyAt(found, 1)))
    return sign > 0 ? 'unscaled' : 'negated';
  if (isScaledBy(() => 1)) return sign > 0 ? 'scaled' : 'negated-scaled';
  return isScaledBy((_, run) => run.recording.options.penalty) ? 'given-units' : 'other';
}

/** The same reading from a known start, if there is one. */
export function withNamedStart(runs: Run[], fitted: Fitted): Fitted {
  if (fitted.hypothesis.start !== 'own') return fitted;
  const groups = ['zero', 'miscounted', 'named'] as const;
  for (const start of groups.flatMap((group) => knownStarts(runs[0], group))) {
    const named = refitAll(runs, fitted, start);
    if (named) return named;
  }
  return fitted;
}

/** Whether the solver shares a linear cost between f and g otherwise than by halves. */
export const sharesOtherwise = ([run]: Run[], { numbers }: Fitted): boolean =>
  Math.abs(numbers[0].share) > precisionOf(run);

function sharePhrase({ numbers: [{ share }] }: Fitted): string {
  if (agree(Math.abs(share), 0.5, 1e-3)) return `puts the whole cost in ${share > 0 ? 'f' : 'g'}`;
  return `puts ${showNumber(0.5 + share)} of the cost in f`;
}

/** A convention, as hello declares it and as a line describes it. A phrase is missing where it is the paper's. */
export interface Named {
  choices: Choices;
  phrases: Partial<Record<keyof Choices, string>>;
}

const MULTIPLIER_PHRASES: Record<Choices['multiplier'], string | undefined> = {
  unscaled: undefined,
  scaled: 'scaled multiplier',
  negated: 'negated multiplier',
  'negated-scaled': 'negated scaled multiplier',
  other: 'shows the multiplier in its own way',
};

/** The ratios by which the penalty changed from one iteration to the next. */
function penaltyChanges(numbers: Numbers[]): number[] {
  // The first penalty may be a mere guess, where the start is unknown.
  const ratios = numbers.flatMap(({ penalties }) => penalties.slice(2).map((c, k) => c / penalties[k + 1]));
  return ratios.filter((ratio) => !agree(ratio, 1, 1e-3));
}

function varyingPhrase(changes: number[]): string {
  const sizes = changes.map((ratio) => Math.max(ratio, 1 / ratio)).sort((a, b) => a - b);
  const usual = sizes[sizes.length >> 1];
  // A cap, or a step that shows little, may give a few other ratios.
  const isRegular =
    sizes.length > 0 && sizes.filter((size) => agree(size, usual, 1e-3)).length >= 0.75 * sizes.length;
  if (!isRegular) return 'varies its penalty';
  if (agree(usual, 2, 1e-3) && changes.some((ratio) => ratio < 1)) return 'doubles or halves its penalty';
  const verb = changes.every((ratio) => ratio > 1) ? 'multiplies' : 'multiplies or divides';
  return `${verb} its penalty by ${showNumber(usual)}`;
}

function nameOfPenalty(runs: Run[], fitted: Fitted): [Choices['penalty'], string?] {
  if (fitted.hypothesis.penalty === 'given') return ['given'];
  if (fitted.hypothesis.penalty === 'varying')
    return ['varying', varyingPhrase(penaltyChanges(fitted.numbers))];
  const formula = penaltyFormula(runs, fitted);
  const choice = penaltyChoice(formula);
  if (choice === 'given') return [choice];
  return [choice, formula ? `uses ${showFormula(formula)} as its penalty` : 'chooses its own penalty'];
}

function nameOfRelaxation({ hypothesis, numbers }: Fitted): [Choices['relaxation'], string?] {
  if (hypothesis.relaxation === 'given') return ['given'];
  const value = Number(numbers[0].relaxation.toPrecision(6));
  if (value === 1) return [1, 'does not relax'];
  return [
    value,
    `relaxes by ${value} in the ${hypothesis.relaxation === 'operator' ? 'operator' : 'Lagrangian'} form`,
  ];
}

function nameOfZ({ zSign, zShift }: Hypothesis): Choices['z'] {
  if (zShift) return zSign > 0 ? 'shifted' : 'negated-shifted';
  return zSign > 0 ? 'plain' : 'negated';
}

export function nameOf(runs: Run[], fitted: Fitted): Named {
  const { order, start, extraUpdates, relaxation: form, linearised, excused, swapped } = fitted.hypothesis;
  const [penalty, penaltyPhrase] = nameOfPenalty(runs, fitted);
  const [relaxation, relaxationPhrase] = nameOfRelaxation(fitted);
  const multiplier = multiplierName(runs, fitted);
  const isLone = runs[0].shown.filter((name) => name !== 'multiplier').join() === 'x';
  // Another share of the cost amounts to another first multiplier.
  const isShifted = start !== 'own' && sharesOtherwise(runs, fitted);
  const hasOwnMultiplier = sharesOtherwise(runs, fitted) && runs[0].shown.includes('multiplier');
  const startPhrases = [
    ...(start === 'zero' ? [] : [start === 'own' ? 'has a start of its own' : start]),
    ...(isShifted || hasOwnMultiplier ? [sharePhrase(fitted)] : []),
  ];
  const choices: Choices = {
    order: order.indexOf('x-step') < order.indexOf('z-step') ? 'x-first' : 'z-first',
    multiplierUpdate: (['first', 'middle', 'last'] as const)[order.indexOf('multiplier')],
    start: startPhrases.length === 0 ? 'zero' : 'own',
    multiplier: multiplier === 'given-units' || hasOwnMultiplier ? 'other' : multiplier,
    penalty,
    relaxation,
    form: form === 'given' || relaxation === 1 ? 'operator' : form,
    xStep: linearised || excused.includes('x-step') ? 'inexact' : 'exact',
    // `solve` calls its answer x, so a lone x may be either vector.
    names: swapped && !isLone ? 'swapped' : 'plain',
    z: nameOfZ(fitted.hypothesis),
    updates: (['one-fewer', 'as-asked', 'one-more'] as const)[extraUpdates + 1],
  };
  const when = (holds: boolean, phrase: string): string | undefined => (holds ? phrase : undefined);
  const phrases: Named['phrases'] = {
    order: when(choices.order === 'z-first', 'z first'),
    multiplierUpdate: when(
      choices.multiplierUpdate !== 'last',
      `updates the multiplier ${choices.multiplierUpdate === 'first' ? 'first' : 'between the steps'}`,
    ),
    start: startPhrases.join(', ') || undefined,
    multiplier: MULTIPLIER_PHRASES[choices.multiplier],
    penalty: penaltyPhrase,
    relaxation: relaxationPhrase,
    xStep: when(choices.xStep === 'inexact', linearised?.text ?? 'solves the x-step inexactly'),
    names: when(choices.names === 'swapped', 'swaps the names x and z'),
    z: when(choices.z !== 'plain', `${choices.z.replace('-', ' and ')} z`),
    updates: when(extraUpdates !== 0, `makes ${choices.updates.replace('-', ' update ')} than asked for`),
  };
  return { choices, phrases };
}
