// Weighs a faulty reading that fits the probes: how odd it is, and whether it predicts a run that it has not seen.
import type { Diagnosis } from '../result.js';
import type { Update } from '../updates.js';
import { fit } from './fit.js';
import { agree, evaluate, factorCount, type Formula } from './formula.js';
import { penaltyAt, touchedBy } from './hypothesis.js';
import {
  multiplierName,
  penaltyChoice,
  penaltyFormula,
  quantitiesOf,
  sharesOtherwise,
  slipFormulas,
  withNamedStart,
} from './naming.js';
import type { Run } from './run.js';
import { type Fitted, simplified } from './search.js';

export interface Suspect extends Fitted {
  /** For each slip, its factor in terms of the problem. */
  formulas: (Formula | undefined)[];
  /** How much of it is odd: 0 for a usual ADMM whose slips have formulas. */
  oddness: number;
}

export function partsOf({ hypothesis, formulas }: Suspect): Diagnosis['part'][] {
  const ofSlips = hypothesis.slips.map(
    (slip, i) => slip.part?.({ factor: formulas[i] }) ?? touchedBy(slip, hypothesis)[0],
  );
  return [...ofSlips, ...hypothesis.excused];
}

/** Whether the solver reports a penalty that this reading never uses. */
function contradictsReport({ recording }: Run, { numbers }: Fitted): boolean {
  const reported = recording.states[2]?.penalty;
  return reported !== undefined && !numbers[0].penalties.some((c) => agree(c, reported, 1e-3));
}

/** Where the updates disagree on a convention, the usual one is taken to be meant, and the odd one out to be wrong. */
function oddnessOf(runs: Run[], fitted: Fitted, formulas: Suspect['formulas']): number {
  const { order, zSign, swapped, slips, start } = fitted.hypothesis;
  const formula = penaltyFormula(runs, fitted);
  const choice = penaltyChoice(formula);
  const isRound =
    formula !== undefined && agree(formula.coefficient, Number(formula.coefficient.toPrecision(2)));
  const isSimple = isRound && (choice !== 'own' || factorCount(formula) === 0);
  const multiplier = multiplierName(runs, fitted);
  const counts = [
    choice === 'given' ? 0 : isSimple ? 1 : 2,
    { other: 3, 'given-units': 1 }[multiplier as string] ?? 0,
    slips.filter((slip, i) => slip.factor && !formulas[i]).length,
    Number(order[2] !== 'multiplier'),
    2 * Number(contradictsReport(runs[0], fitted)),
    Number(zSign < 0),
    Number(swapped && runs[0].shown.includes('z')),
    Number(start !== 'zero'),
    Number(sharesOtherwise(runs, fitted)),
    slips.length,
  ];
  return counts.reduce((sum, count) => sum + count, 0);
}

/** The reading at its plainest, with formulas for its factors. */
export function suspectFrom(runs: Run[], rough: Fitted): Suspect {
  const fitted = withNamedStart(runs, simplified(runs, rough));
  const formulas = slipFormulas(runs, fitted);
  return { ...fitted, formulas, oddness: oddnessOf(runs, fitted, formulas) };
}

/** A cause is a prediction: with the factors that its formulas give, it must follow a run that it has not seen. */
export function predicts({ hypothesis, numbers, formulas }: Suspect, fresh: Run): boolean {
  const relaxation = hypothesis.relaxation === 'given' ? undefined : numbers[0].relaxation;
  const { factors, powers, units, penalties, share } = numbers[0];
  const free =
    fit(fresh, hypothesis, {}, { relaxation }) ??
    fit(fresh, hypothesis, { factors, powers, units, share }, { relaxation }) ??
    (hypothesis.penalty === 'given'
      ? undefined
      : fit(fresh, hypothesis, { factors, powers, units, share, penalties }, { relaxation }));
  if (!free) return false;
  const quantities = quantitiesOf(fresh, penaltyAt(free, 1), hypothesis.slips);
  const predicted = formulas.map((formula) => formula && evaluate(formula, quantities));
  // A threshold that has fitted to 0 is only near it.
  const pinned = predicted.map((value, i) =>
    value === 0 && hypothesis.slips[i].factor === 'positive' ? undefined : value,
  );
  return fit(fresh, hypothesis, free, { relaxation, factors: pinned }) !== undefined;
}

/**
 * Whether the reading leaves the whole of a linear cost to updates that it does not judge. That is just how a solver
 * looks that has misread the costs, and whose updates are right.
 */
export function hidesCost(
  { sharedCost }: Run,
  { hypothesis: { excused }, numbers: [{ share }] }: Fitted,
): boolean {
  const carriers: Update[] = agree(Math.abs(share), 0.5, 1e-3)
    ? [share > 0 ? 'x-step' : 'z-step']
    : ['x-step', 'z-step'];
  return sharedCost !== undefined && carriers.every((update) => excused.includes(update));
}
