// Finds the statement at which a wrong update first goes wrong. It may lie in the loop, a helper or the set-up.
import { quadraticFormOf } from '../../../fast/functions/index.js';
import { centreOf, traitsOf } from '../../../problem/functions/index.js';
import { largestMagnitude } from '../../../problem/vectors.js';
import { stacked } from '../../session.js';
import { apply, columnsOf, copyRows } from '../../../properties/arbitraries/numbers.js';
import { agree } from '../../steps/formula.js';
import { penaltyAt, secondStep } from '../../steps/hypothesis.js';
import { minimisersOf, mix } from '../../steps/minimisers.js';
import { multiplierFactor, shownResult } from '../../steps/replay.js';
import type { Fault } from '../../steps/source.js';
import {
  CLOSE,
  factorsIn,
  isPartOfShrinkage,
  judgeMatrix,
  judgeSum,
  type RightTerm,
  sumOfTerms,
  type Verdict,
} from './intermediates.js';
import { type Iteration, VECTOR_OF, type VectorName } from './streams.js';
import { ancestryOf, type Assignment, isScalar, originOf } from './trace.js';

/** By this iteration, from 0, every vector has moved away from its start. */
export const EXAMINED = 3;

/** The vector that a slip misuses, so that the fault lies where that vector is read. */
const MISUSED: [RegExp, VectorName][] = [
  [/-multiplier$|^multiplier-kept$/, 'multiplier'],
  [/-z$|^relaxed-rest$/, 'z'],
  [/-x$|-unrelaxed$/, 'x'],
];
const IN_THE_MATRIX = /^x-step-(matrix|curvature|penalty|weight)$|ridge|woodbury|pencil|cholesky/;

const ARITHMETIC = /^[^#]*[-+*/@<>]/;

const sameLine = (a: Assignment, b: Assignment): boolean => a.file === b.file && a.line === b.line;

/** The assignment that computed a vector. It may equal another vector by chance, without being its copy. */
function resultOf(iterations: Iteration[], vector: VectorName): Assignment {
  const others = iterations.flatMap((iteration) =>
    Object.entries(iteration).filter(([name]) => name !== vector),
  );
  let result = iterations[EXAMINED][vector];
  const ancestry = ancestryOf(result);
  const since = Math.max(
    ...others.filter(([, event]) => ancestry.includes(event)).map(([, { time }]) => time),
  );
  for (;;) {
    const earlier = result.copied;
    const isChance = earlier && earlier.depth <= result.depth && ARITHMETIC.test(result.source);
    if (!earlier || earlier.time <= since || isChance) return result;
    result = earlier;
  }
}

class Inquest {
  private readonly c: number;
  private readonly result: Assignment;
  /** Each state of the solver, by the assignment that computed it. */
  private readonly states = new Map<Assignment, VectorName>();
  private readonly ancestry: Assignment[];
  /** The assignments that compute something for this update, in their order. */
  readonly steps: Assignment[];

  constructor(
    private readonly fault: Fault,
    private readonly iterations: Iteration[],
  ) {
    this.c = penaltyAt(fault.numbers, EXAMINED);
    this.result = resultOf(iterations, VECTOR_OF[fault.update]);
    for (const iteration of iterations.slice(0, EXAMINED + 1))
      for (const [vector, event] of Object.entries(iteration))
        this.states.set(originOf(event), vector as VectorName);
    this.states.delete(this.result);
    this.ancestry = ancestryOf(this.result, (event) => this.states.has(originOf(event)));
    const computes = (event: Assignment): boolean =>
      event.kind !== 'input' && !event.copied && !this.states.has(event);
    this.steps = this.ancestry.filter((event) => event === this.result || computes(event));
  }

  /** The value of a vector when the update ran, or the one before that. */
  private stateOf(vector: VectorName, age = 0): Assignment {
    const earlier = this.iterations
      .map((iteration) => originOf(iteration[vector]))
      .filter(({ time }) => time < this.result.time);
    return earlier[earlier.length - 1 - age];
  }

  /** The sum that the update should form, with the solver's own multiplier as one term. */
  private get rightTerms(): RightTerm[] {
    const { run, hypothesis, numbers, update } = this.fault;
    const { f, g, M } = run.lowering;
    const toMx = minimisersOf(run.lowering).M;
    const Mx = (age = 0): number[] => toMx(this.stateOf('x', age).values!);
    const z = (age = 0): number[] =>
      shownResult(
        run,
        hypothesis,
        'z-step',
        { z: stacked(run.problem, this.stateOf('z', age).values!) },
        numbers,
      )!;
    const u: RightTerm = [
      multiplierFactor(hypothesis, numbers, EXAMINED),
      this.stateOf('multiplier').values!,
    ];
    const form = hypothesis.relaxation === 'given' ? run.recording.options.form : hypothesis.relaxation;
    const rho = form === 'operator' ? numbers.relaxation : 1;
    const second = secondStep(hypothesis);
    const relaxedMx = (age: number): number[] =>
      second === 'z-step' ? mix(rho, Mx(), 1 - rho, z(age)) : Mx();
    const relaxedZ = (age: number): number[] => (second === 'x-step' ? mix(rho, z(), 1 - rho, Mx(age)) : z());
    if (update === 'z-step')
      return [[1, relaxedMx(0)], u, ...(centreOf(g) ? [[-1, Array.from(centreOf(g)!)] as RightTerm] : [])];
    const length = numbers.relaxation / rho;
    if (update === 'multiplier') return [[length, relaxedMx(1)], [-length, relaxedZ(1)], u];
    const data: RightTerm[] =
      traitsOf(f).quadratic && !M ? [[-1 / this.c, Array.from(quadraticFormOf(f).q)]] : [];
    return [[1, relaxedZ(0)], [-u[0], u[1]], ...data];
  }

  private get threshold(): number | undefined {
    const { g } = this.fault.run.lowering;
    return this.fault.update === 'z-step' && g.kind === 'l1' ? g.weight / this.c : undefined;
  }

  private dependsOn(event: Assignment, value: number): boolean {
    const isGiven = (other: Assignment): boolean => isScalar(other) && agree(other.values![0], value, CLOSE);
    return ancestryOf(event, (other) => this.states.has(other)).some(isGiven);
  }

  private readsState(event: Assignment, isSought: (state: Assignment) => boolean): boolean {
    return event.reads.some((read) => this.states.has(originOf(read)) && isSought(originOf(read)));
  }

  private isInLoop(event: Assignment): boolean {
    return ancestryOf(event, (other) => this.states.has(other)).some((other) => this.states.has(other));
  }

  /** A number is wrong only if it is what the slip's factor makes of a right one. */
  private isWrongNumber({ values }: Assignment): boolean {
    const { factor, slip } = this.fault;
    if (factor === undefined || values?.length !== 1) return false;
    const rights = slip === 'z-step-threshold' ? [this.threshold ?? 1 / this.c] : [this.c, 1 / this.c];
    const isAny = (candidates: number[]): boolean =>
      candidates.some((value) => agree(value, values[0], 10 * CLOSE));
    return isAny(rights.map((right) => right * factor)) && (slip === 'z-step-threshold' || !isAny(rights));
  }

  judge(event: Assignment): Verdict {
    const { values } = event;
    if (isScalar(event)) return this.isWrongNumber(event) ? 'wrong' : 'right';
    if (!this.isInLoop(event)) {
      const verdict =
        values && this.fault.update === 'x-step'
          ? judgeMatrix(values, this.fault.run.lowering, this.c)
          : 'unknown';
      // Data that are merely prepared, such as Aᵀb, are judged where they are used.
      return verdict === 'unknown' && values && !this.dependsOn(event, this.c) ? 'right' : verdict;
    }
    // A mask has no values.
    if (!values) return 'right';
    const terms = this.rightTerms;
    const { threshold } = this;
    if (event !== this.result && threshold && isPartOfShrinkage(values, sumOfTerms(terms), threshold))
      return 'right';
    const verdicts = this.formsOf(terms).map((form) => judgeSum(values, form));
    if (verdicts.includes('right') || largestMagnitude(values) === 0 || this.isRelaxationPart(values))
      return 'right';
    return verdicts.includes('wrong') ? 'wrong' : 'unknown';
  }

  /** The right sum as a solver may form it: with z measured from the centre of g, and multiplied by Mᵀ. */
  private formsOf(terms: RightTerm[]): RightTerm[][] {
    const { f, g, M } = this.fault.run.lowering;
    const centre = centreOf(g);
    if (this.fault.update !== 'x-step') return [terms];
    const [[, z], ...others] = terms;
    const forms = centre
      ? [terms, [[1, mix(1, z, -1, Array.from(centre))] as RightTerm, ...others]]
      : [terms];
    if (!M) return forms;
    const columns = columnsOf(copyRows(M));
    const data: RightTerm = [-1 / this.c, Array.from(quadraticFormOf(f).q)];
    const pulledBack = (form: RightTerm[]): RightTerm[] =>
      form.map(([factor, vector]) => [factor, apply(columns, vector)]);
    return [...forms, ...forms.map((form) => [...pulledBack(form), data])];
  }

  /** Such as ρx or (1 − ρ)z. */
  private isRelaxationPart(values: number[]): boolean {
    const states = (['x', 'z'] as const).flatMap((vector) => [this.stateOf(vector), this.stateOf(vector, 1)]);
    return states.some((state) => factorsIn(values, [[1, state.values!]]));
  }

  private get misused(): VectorName | undefined {
    return MISUSED.find(([pattern]) => pattern.test(this.fault.slip ?? ''))?.[1];
  }

  /** A sum is wrong through no fault of its own if a part that it reads has already been scaled by the slip's factor. */
  scaledBeforehand(sum: Assignment): Assignment | undefined {
    const { factor } = this.fault;
    if (factor === undefined) return undefined;
    const terms = this.rightTerms;
    const isUsual = (scale: number): boolean =>
      [1, this.c, 1 / this.c].some((usual) => agree(usual, scale, 100 * CLOSE));
    return sum.reads.map(originOf).find((part) => {
      const factors = this.steps.includes(part) && part.values ? factorsIn(part.values, terms) : undefined;
      const first = factors?.findIndex(Boolean) ?? -1;
      const scale = first < 0 ? 1 : factors![first] / terms[first][0];
      return !isUsual(scale) && isUsual(scale / factor);
    });
  }

  /** A wrong threshold that is passed on as it stands was chosen at the call, unless the helper could mend it. */
  passedOn(): Assignment | undefined {
    const { threshold, c } = this;
    if (this.fault.slip !== 'z-step-threshold' || !threshold) return undefined;
    const copies = this.ancestry.filter((event) => event.kind === 'assignment' && this.isWrongNumber(event));
    // The first attribute to hold a number only stores it.
    const [renamed] = copies[0]?.name.includes('.') ? copies.slice(1) : copies;
    if (renamed) return renamed;
    const passed = this.ancestry.findLast((event) => event.kind === 'argument' && this.isWrongNumber(event));
    const isBeside = (value: number): boolean =>
      this.ancestry.some(
        (event) =>
          event.kind === 'argument' && passed && sameLine(event, passed) && agree(event.values![0], value),
      );
    return isBeside(c) && isBeside(threshold * c) ? undefined : passed;
  }

  /** A term that is left out belongs in the last sum that this update forms for itself, or else in its call. */
  lackingTerm(): Assignment | undefined {
    const { factor, update } = this.fault;
    if (factor === undefined || Math.abs(factor) > CLOSE || update === 'multiplier') return undefined;
    const iteration = this.iterations[EXAMINED];
    const stateTimes = this.iterations.flatMap((other) => Object.values(other).map(({ time }) => time));
    const since = Math.max(...stateTimes.filter((time) => time < this.result.time));
    const shared = ancestryOf(
      originOf(iteration.multiplier),
      (event) => event === this.result || this.states.has(event),
    );
    const own = this.ancestry.filter(
      (event) => event.time > since && event !== this.result && !(shared.includes(event) && !event.copied),
    );
    const terms = this.rightTerms;
    // A helper that is given the threshold is a mere shrinkage, and is not to blame for its input.
    const isThreshold = ({ kind, values }: Assignment): boolean =>
      kind === 'argument' && agree(values![0], this.threshold ?? NaN);
    const sum = own.findLast(({ values }) => values && values.length > 1 && factorsIn(values, terms));
    return sum ?? own.findLast(isThreshold) ?? own.find((event) => this.isInLoop(event)) ?? this.result;
  }

  /** Where the slip's own kind says that it must lie. */
  bySlip(doubtful: Assignment[]): Assignment | undefined {
    const { slip = '' } = this.fault;
    const { misused, threshold } = this;
    if (misused && slip.includes('stale'))
      return this.steps.find((event) =>
        this.readsState(event, (state) => state === this.stateOf(misused, 1)),
      );
    if (misused)
      return doubtful.find((event) => this.readsState(event, (state) => this.states.get(state) === misused));
    if (IN_THE_MATRIX.test(slip))
      return doubtful.find((event) => !this.isInLoop(event) || this.dependsOnMatrixOnly(event));
    if (slip === 'z-step-threshold' && threshold)
      return doubtful.find((event) => this.dependsOn(event, threshold * this.c));
    if (slip.endsWith('-gain')) return this.result;
    // The pieces of a shrinkage are known, so the first that is none of them is wrong. So is a sum of states that is not linear.
    if (threshold || slip.startsWith('relaxed')) return doubtful[0];
    return doubtful.find((event) => !slip && this.readsState(event, () => true));
  }

  /** A line that solves with the right side, and builds its matrix in the same breath. */
  private dependsOnMatrixOnly(event: Assignment): boolean {
    return (
      event.reads.some((read) => isScalar(read) || (read.shape?.length ?? 0) > 1) && event === this.result
    );
  }
}

/** Undefined if the values do not single out a statement. */
export function statementAtFault(fault: Fault, iterations: Iteration[]): Assignment | undefined {
  if (iterations.length <= EXAMINED || fault.hypothesis.swapped) return undefined;
  const inquest = new Inquest(fault, iterations);
  const verdicts = new Map(inquest.steps.map((event) => [event, inquest.judge(event)]));
  const doubtful = inquest.steps.filter((event) => verdicts.get(event) !== 'right');
  const isStale = fault.slip?.includes('stale');
  const wrong = isStale ? undefined : doubtful.find((event) => verdicts.get(event) === 'wrong');
  if (wrong) return inquest.scaledBeforehand(wrong) ?? wrong;
  const found = inquest.lackingTerm() ?? inquest.passedOn() ?? inquest.bySlip(doubtful);
  if (found) return found;
  // A sum that lacks a term is in proportion, and so the fault is then in the update's last statement.
  const [first = inquest.steps.at(-1)] = doubtful;
  return first && doubtful.every((event) => sameLine(event, first)) ? first : undefined;
}
