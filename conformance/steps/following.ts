// Fits one more run under a reading that the probes have given.
import { firstGuess, fit, type Pinned } from './fit.js';
import { evaluate, type Formula } from './formula.js';
import { type Hypothesis, type Numbers, penaltyAt } from './hypothesis.js';
import { quantitiesOf } from './naming.js';
import type { Run } from './run.js';
import { varyingForms } from './search.js';

/** One ADMM that the solver was seen to be, with its numbers on a probe. */
export interface Reading {
  hypothesis: Hypothesis;
  numbers: Numbers;
  penalty?: Formula;
}

export interface Followed {
  hypothesis: Hypothesis;
  numbers: Numbers;
}

/** The numbers that the probes lead one to expect on another run. */
export function expectedNumbers(run: Run, { hypothesis, numbers, penalty }: Reading): Numbers {
  const given = run.recording.options.penalty;
  const predicted = penalty && evaluate(penalty, quantitiesOf(run, given));
  const c = hypothesis.penalty !== 'given' && predicted && predicted > 0 ? predicted : given;
  const guess = firstGuess(run, hypothesis);
  // At a constant penalty, a scaled multiplier is fitted as an unscaled one in units of c.
  const isScaled =
    hypothesis.multiplier === 'unscaled' &&
    Math.abs(Math.abs(numbers.units) / penaltyAt(numbers, 1) - 1) < 1e-3;
  return {
    ...guess,
    penalties: [c],
    share: numbers.share,
    relaxation: hypothesis.relaxation === 'given' ? guess.relaxation : numbers.relaxation,
    units: isScaled ? Math.sign(numbers.units) * c : numbers.units,
  };
}

/** A relaxation of the solver's own is the same on every problem. */
export function pinnedBy({ hypothesis, numbers }: Reading): Pinned {
  return hypothesis.relaxation === 'given' ? {} : { relaxation: numbers.relaxation };
}

/** Fits the run under the first of the hypotheses that gives it. Each is a variation of the reading. */
export function follow(run: Run, reading: Reading, hypotheses: Hypothesis[]): Followed | undefined {
  for (const hypothesis of hypotheses) {
    const isSameView = hypothesis.multiplier === reading.hypothesis.multiplier;
    const expected = expectedNumbers(run, { ...reading, hypothesis });
    const guess = isSameView ? expected : { ...expected, units: Math.sign(expected.units) };
    const numbers = fit(run, hypothesis, guess, pinnedBy(reading));
    if (numbers) return { hypothesis, numbers };
  }
  return undefined;
}

/** A start that has a name on the probes may be computed otherwise on this problem, and a penalty may vary only here. */
export function variationsOf(run: Run, hypothesis: Hypothesis, mayVary: boolean): Hypothesis[] {
  const hasFixedStart = ['zero', 'own', 'given'].includes(hypothesis.start);
  const isConstant = hypothesis.penalty !== 'varying';
  // An extra update is never shown, and the penalty may have changed after it.
  const hidesPenalty = hypothesis.extraUpdates > 0 && (mayVary || !isConstant);
  const starts =
    hasFixedStart && !hidesPenalty
      ? [hypothesis]
      : [hypothesis, { ...hypothesis, start: 'own', extraUpdates: 0 }];
  return [...starts, ...(mayVary && isConstant ? starts.flatMap((start) => varyingForms(run, start)) : [])];
}
