// A recording, with all that is needed to predict its steps.
import { probeSourceOf } from '../../fixtures/catalogue/index.js';
import type { Lowering } from '../../problem/classes/class.js';
import { dimensions, lower } from '../../problem/classes/index.js';
import { times } from '../../problem/lists.js';
import type { StandardProblem } from '../../problem/types.js';
import { largestMagnitude } from '../../problem/vectors.js';
import { conditioning, SAFETY } from '../../properties/conditioning.js';
import type { Conditioning } from '../../properties/functions/function.js';
import type { Update } from '../updates.js';
import type { Hypothesis, Numbers } from './hypothesis.js';
import { type Linearisation, linearisedMinimiser, type Minimisers, minimisersOf } from './minimisers.js';
import { type Recording, shownVectors } from './recording.js';

export interface Start {
  x: number[];
  z: number[];
  multiplier: number[];
}

/** No conditioning excuses more than this relative error, or a fit could excuse itself by an extreme penalty. */
const LOOSEST = 1e-6;

export class Run {
  readonly problem: StandardProblem;
  readonly lowering: Lowering;
  readonly shown: ReturnType<typeof shownVectors>;
  /** The size of x and z up to each step. */
  readonly sizes: number[];
  readonly sharedCost?: number[];
  /** Counts the iterations replayed, so that a search can end without looking at a clock. */
  work = 0;
  readonly exact: Minimisers;
  private readonly memo: Map<unknown, unknown>;

  constructor(
    readonly recording: Recording,
    like?: Run,
  ) {
    this.problem = recording.problem;
    this.lowering = like?.lowering ?? lower(recording.problem);
    this.exact = like?.exact ?? minimisersOf(this.lowering);
    this.memo = like?.memo ?? new Map();
    this.sharedCost = probeSourceOf(this.problem.kind).sharedCost?.(this.problem);
    this.shown = shownVectors(recording);
    const primal = this.shown.join() === 'multiplier' ? this.shown : (['x', 'z'] as const);
    const sizes = recording.states.map((state) =>
      Math.max(...primal.map((name) => largestMagnitude(state?.[name] ?? []))),
    );
    // A run may start with zeros, but the rounding of its first steps is that of its hidden vectors.
    let size = sizes.find((value) => value > 0) ?? 1;
    this.sizes = sizes.map((value) => (size = Math.max(size, value)));
  }

  /** Another run on the same problem. It shares the work that depends on the problem alone. */
  showing(states: Recording['states']): Run {
    return new Run({ ...this.recording, states }, this);
  }

  remembered<T>(key: unknown, make: () => T): T {
    if (!this.memo.has(key)) this.memo.set(key, make());
    return this.memo.get(key) as T;
  }

  /** Whether the result of this update can be seen. */
  shows(update: Update, { swapped, multiplier }: Hypothesis): boolean {
    if (update === 'multiplier') return multiplier !== 'ignored' && this.shown.includes('multiplier');
    return this.shown.includes((update === 'x-step') === swapped ? 'z' : 'x');
  }

  minimisers({ slips, linearised }: Hypothesis, { sigma }: Numbers): Minimisers {
    const valid = linearised ? this.linearised(linearised, sigma) : this.exact;
    return slips.reduce(
      (original, slip) => ({ ...original, ...this.remembered(slip, () => slip.minimisers?.(this)) }),
      valid,
    );
  }

  private linearised(kept: Linearisation, sigma: number): Minimisers {
    const minimiserFor = this.remembered(kept, () => linearisedMinimiser(this.lowering, kept));
    return { ...this.exact, f: minimiserFor(sigma), exact: false };
  }

  private get zeroStart(): Start {
    const { n, m } = dimensions(this.recording.problem);
    return { x: times(n, () => 0), z: times(m, () => 0), multiplier: times(m, () => 0) };
  }

  /** The starts other than zero that solvers often use, by a phrase that describes them. */
  get namedStarts(): Record<string, Start> {
    return this.remembered('starts', () => {
      const { problem, options } = this.recording;
      const source = probeSourceOf(problem.kind);
      const zero = this.zeroStart;
      const points = { ...source.starts?.(problem, options.penalty), ones: zero.x.map(() => 1) };
      return Object.fromEntries(
        Object.entries(points).map(([name, x]) => [`starts at ${name}`, { ...zero, x, z: this.exact.M(x) }]),
      );
    });
  }

  start(name: string): Start {
    const given = this.recording.options.start;
    if (name === 'given' && given) return { ...given, x: this.lowering.M ? this.zeroStart.x : given.z };
    return name === 'zero' || name === 'own' ? this.zeroStart : this.namedStarts[name];
  }

  /** The error that rounding explains in x, z and λ/c at iteration k + 1. Roundings add like a random walk. */
  allowed(k: number, c: number): number {
    // Rounding c down to a power of √2 errs on the safe side, and spares most of the singular values.
    const level = 2 ** (Math.floor(2 * Math.log2(c)) / 2);
    const { problem, floor } = this.recording;
    const { amplification, size }: Conditioning = this.remembered(level, () => conditioning(problem, level));
    const rounding =
      SAFETY * Number.EPSILON * amplification * Math.max(size, this.sizes[k]) * Math.sqrt(k + 1);
    return Math.max(Math.min(rounding, LOOSEST * this.sizes[k]), floor * Math.max(size, this.sizes[k]));
  }
}
