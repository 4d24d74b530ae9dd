import type * as vectors from './vectors.js';

/** The linear combinations of vectors.ts, as they work on a splitting's own vectors. */
export type VectorOps = Pick<typeof vectors, 'combine' | 'scaledDifference' | 'blend' | 'copy'>;

/** The iterates of a method. Their layout is the splitting's own; `unpack` gives the plain vectors. */
export interface State {
  x: Float64Array;
  z: Float64Array;
  multiplier: Float64Array;
  /** (y_x, y_z), the subgradient of L_c that the last pass left at (x, z). */
  yx: Float64Array;
  yz: Float64Array;
  /** Mx − z */
  gap: Float64Array;
  iterations: number;
  innerIterations: number;
  innerLimitHits: number;
}

/**
 * All that a method knows of a problem min f(x) + g(Mx). Vectors come from the splitting, and a
 * method only forms linear combinations of their first `xLength` or `zLength` entries. That leaves
 * the splitting free to store them compactly, and to change the lengths during a step.
 */
export interface Splitting {
  readonly xLength: number;
  readonly zLength: number;
  readonly ops: VectorOps;
  /** `held` says that an entry may be nonzero, but is neither changed nor needed, where x and z rest at 0. */
  xVector(values?: ArrayLike<number>, held?: boolean): Float64Array;
  zVector(values?: ArrayLike<number>, held?: boolean): Float64Array;
  unpack(vector: Float64Array): number[];

  /** out ← argmin over x of f(x) + ⟨λ, Mx⟩ + (c/2)‖Mx − target‖² */
  xStep(target: Float64Array, multiplier: Float64Array, c: number, out: Float64Array): void;
  /** out ← argmin over z of g(z) − ⟨λ, z⟩ + (c/2)‖target − z‖² */
  zStep(target: Float64Array, multiplier: Float64Array, c: number, out: Float64Array): void;
  /** Mx, valid until the next call. It is x itself when M = I. */
  applyM(x: Float64Array): Float64Array;
  /** out ← scale·Mᵀ(a − b) */
  transposedDifference(scale: number, a: Float64Array, b: Float64Array, out: Float64Array): void;

  dot(a: Float64Array, b: Float64Array): number;
  /** ‖v‖∞. Once it is known to exceed `cutoff`, any value above `cutoff` may be returned. */
  maxNorm(v: Float64Array, cutoff: number): number;
  /** The stopping measure, with the same use of `cutoff`. */
  residual(state: State, cutoff: number): number;
  objective(state: State): number;
  /** If the start can be seen to be a solution, sets its multiplier and returns true. */
  acceptStart?(state: State, tolerance: number): boolean;
}

/** Makes one multiplier update on its state each time it is called, without end. */
export type Advance = () => void;
