// A guess at what a solver computes: a valid ADMM, perhaps with slips. With u = λ/c, the valid one is
//
//   x-step       x = argmin f(x) + (c/2)‖Mx − z + u‖²
//   z-step       z = prox of g/c at Mx + u
//   multiplier   u = u + Mx − z
//
// in any order. Relaxation replaces the vector of the step that runs first, where the other two read it.
import type { ProbeSource } from '../../fixtures/catalogue/probes.js';
import type { Lowering } from '../../problem/classes/class.js';
import type { Form, StandardProblem } from '../../problem/types.js';
import type { Diagnosis } from '../result.js';
import type { Update } from '../updates.js';
import type { Formula } from './formula.js';
import type { Linearisation, Minimisers } from './minimisers.js';

/** The coefficients of the three updates. Each is 1 or false in a valid ADMM. */
export const RIGHT_KNOBS = {
  /** Multiplies c where the x-step weighs its penalty term against f. */
  xPenalty: 1,
  xOfZ: 1,
  xOfU: 1,
  xGain: 1,
  /** Multiplies the step 1/c of g's prox. */
  zStep: 1,
  zOfX: 1,
  zOfU: 1,
  zGain: 1,
  uOfU: 1,
  uOfX: 1,
  uOfZ: 1,
  /** Multiplies ρ, and the weight 1 − ρ of the older vector. */
  relaxation: 1,
  relaxedRest: 1,
  /** u is multiplied by (old c / new c) to this power when the penalty changes. */
  rescaling: 1,
  xReadsOldZ: false,
  xReadsOldU: false,
  zReadsOldX: false,
  zReadsOldU: false,
  uReadsOldX: false,
  uReadsOldZ: false,
  stepUnrelaxed: false,
  multiplierUnrelaxed: false,
  relaxesAgainstItself: false,
  otherForm: false,
};

export type Knobs = typeof RIGHT_KNOBS;

/** What a slip's sentence may draw on. Formulas are printed with the solver's own names, where those are known. */
export interface Wording {
  show(formula: Formula): string;
  /** The formula times the slip's factor to the given power. */
  times(formula: Formula, power?: 1 | -1): string;
  factor?: Formula;
  /** λ/c, in terms of the solver's multiplier. */
  u: Formula;
  /** What the solver's multiplier should move by, for each unit of Mx − z. */
  dualStep: Formula;
  /** The solver does not show its multiplier, so it is not known whether it keeps λ or λ/c. */
  hidesMultiplier: boolean;
  curvedTerm?: string;
  shrinkage?: ProbeSource['shrinkage'];
}

/** The problem that a slip's own minimisers are built for. */
export interface Setting {
  problem: StandardProblem;
  lowering: Lowering;
}

/** One mistake in one place. */
export interface Slip {
  id: string;
  /** The updates whose results it changes. 'second' is the step that reads the relaxed vector. */
  touches: (Update | 'second')[];
  /** If left out, the first update that it touches. */
  part?(wording: Pick<Wording, 'factor'>): Diagnosis['part'] | undefined;
  /** The range of its factor, if it has one. At a factor of 1 it is no mistake. */
  factor?: 'positive' | 'signed';
  knobs?(factor: number): Partial<Knobs>;
  /** Replaces one minimisation or both. */
  minimisers?(setting: Setting): Partial<Minimisers>;
  /** The problem that the solver solves in place of the given one. */
  solves?(problem: StandardProblem): StandardProblem;
  /** It can show only under this. */
  needs?: 'relaxation' | 'varying penalty' | 'x first';
  /** It reads a vector from before the previous iteration's end. */
  readsHistory?: boolean;
  /** It is seen often enough to be tried in pairs. */
  common?: boolean;
  text(wording: Wording): string;
}

export interface Hypothesis {
  order: readonly Update[];
  /** The solver's x is our z, and its z our x. */
  swapped: boolean;
  /** The solver shows zSign·(z − a shift), which is the centre of g, a vector of its own, or else zero. */
  zSign: 1 | -1;
  zShift?: 'centre' | 'own';
  /** Up to a constant factor, the multiplier shown is λ, λ over this step's c, or λ over the next step's. */
  multiplier: 'unscaled' | 'scaled' | 'rescaled' | 'ignored';
  /** 'zero', 'given' for the warm start, 'own' for one that is unknown, or a key of `Run.namedStarts`. */
  start: string;
  /** The updates made beyond those asked for. */
  extraUpdates: number;
  penalty: 'given' | 'constant' | 'varying';
  /** The given relaxation in the given form, or a constant of the solver's own in this form. */
  relaxation: 'given' | Form;
  linearised?: Linearisation;
  /** Where a fit of `Numbers.share` sets out from, if not from 0. */
  firstShare?: number;
  slips: Slip[];
  /** Updates whose results are taken as shown, and not judged. */
  excused: Update[];
}

/** The numbers that a hypothesis leaves open, for one run. */
export interface Numbers {
  /** c for each iteration. The last repeats. */
  penalties: number[];
  relaxation: number;
  /** Turns the multiplier shown into what `Hypothesis.multiplier` names. */
  units: number;
  /** σ of a linearised x-step. */
  sigma: number;
  /** The part of a shared cost that f carries beyond its half. */
  share: number;
  /** At iteration k, slip i has the factor factors[i]·(cₖ/c₂)^powers[i]. */
  factors: number[];
  powers: number[];
  /** What an unknown start adds to the vectors that are not shown, in units of the run's first size. */
  offsets: number[];
  /** A shift of z that is the solver's own, in the same units. */
  shift: number[];
}

export const X_FIRST: readonly Update[] = ['x-step', 'z-step', 'multiplier'];
export const Z_FIRST: readonly Update[] = ['z-step', 'x-step', 'multiplier'];

export const PAPER: Hypothesis = {
  order: X_FIRST,
  swapped: false,
  zSign: 1,
  multiplier: 'unscaled',
  start: 'zero',
  extraUpdates: 0,
  penalty: 'given',
  relaxation: 'given',
  slips: [],
  excused: [],
};

/** The step after which the multiplier is updated. The loop's body may begin anywhere in the cycle. */
export function secondStep({ order }: Hypothesis): Update {
  return order[(order.indexOf('multiplier') + 2) % 3];
}

export function touchedBy(slip: Slip, hypothesis: Hypothesis): Update[] {
  return slip.touches.map((update) => (update === 'second' ? secondStep(hypothesis) : update));
}

export const penaltyAt = ({ penalties }: Numbers, k: number): number =>
  penalties[Math.max(0, Math.min(k, penalties.length - 1))];
