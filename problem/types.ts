export type Vector = ArrayLike<number>;
/** A list of rows. */
export type Matrix = readonly Vector[];

/** min ½‖Ax − b‖² + ν‖x‖₁, (1.2). */
export interface LassoProblem {
  kind: 'lasso';
  A: Matrix;
  b: Vector;
  nu: number;
}

/** (5.16) on the complete bipartite graph. Flows are flat, row by row. */
export interface DenseTransportProblem {
  kind: 'transport';
  supply: Vector;
  demand: Vector;
  cost: Matrix;
}

export type Edge = readonly [source: number, destination: number, cost: number];

/** (5.16) on the listed edges. Flows are in list order. */
export interface SparseTransportProblem {
  kind: 'sparse-transport';
  supply: Vector;
  demand: Vector;
  edges: readonly Edge[];
}

export type TransportProblem = DenseTransportProblem | SparseTransportProblem;

/** The problems that have certificates, fixtures and a place in the protocol. */
export type StandardProblem = LassoProblem | TransportProblem;

export type CatalogueFunction =
  /** weight·‖x‖₁ */
  | { kind: 'l1'; weight: number }
  /** weight·‖x‖₂ */
  | { kind: 'l2'; weight: number }
  /** ½xᵀQx + qᵀx, with Q symmetric and positive semidefinite */
  | { kind: 'quadratic'; Q: Matrix; q: Vector }
  /** ½‖Ax − b‖² */
  | { kind: 'least-squares'; A: Matrix; b: Vector }
  /** weight·Σ h(xᵢ), where h(t) is ½t² up to |t| = delta and delta·(|t| − ½delta) beyond */
  | { kind: 'huber'; delta: number; weight?: number }
  /** 0 between the bounds, +∞ outside. A missing bound is infinite. */
  | { kind: 'box'; lower?: number | Vector; upper?: number | Vector }
  /** costᵀx on {x ≥ 0, Σx = total}, +∞ outside */
  | { kind: 'simplex'; total: number; cost?: Vector };

/** The caller's own function, on the back end's vectors V and scalars S. */
export interface CustomFunction<V = Float64Array, S = number> {
  kind: 'custom';
  value(x: V): S;
  /** argmin over x of step·f(x) + ½‖x − point‖². */
  prox?(point: V, step: S): ArrayLike<S>;
}

export type FunctionSpec<V = Float64Array, S = number> = CatalogueFunction | CustomFunction<V, S>;

/** min f(x) + g(Mx), (1.1). */
export interface GeneralProblem<V = Float64Array, S = number> {
  kind: 'general';
  f: FunctionSpec<V, S>;
  g: FunctionSpec<V, S>;
  /** The identity if left out. */
  M?: Matrix;
  /** The length of x, where neither M nor a function shows it. */
  dimension?: number;
  /** argmin over x of f(x) + (penalty/2)‖Mx − target‖². Needed with M unless f is quadratic. */
  xStep?(target: V, penalty: S): ArrayLike<S>;
}

export type Problem<V = Float64Array, S = number> = StandardProblem | GeneralProblem<V, S>;

export const METHODS = ['admm', 'gs-re', 'dqa-re', 'gs', 'dqa'] as const;
export const FORMS = ['operator', 'lagrangian'] as const;
export const ANCHORS = ['carried', 'reset'] as const;
export type MethodName = (typeof METHODS)[number];
export type Form = (typeof FORMS)[number];
export type Anchor = (typeof ANCHORS)[number];

/** A constant, a list whose last value repeats, or a function of k = 0, 1, … */
export type Schedule = number | readonly number[] | ((k: number) => number);

/** Vectors that are left out start at zero, except that x starts at z when M = I. */
export interface Start<S = number> {
  x?: ArrayLike<S>;
  z?: ArrayLike<S>;
  multiplier?: ArrayLike<S>;
}

export interface Progress {
  iteration: number;
  innerIterations: number;
  residual: number;
}

export interface Options<S = number> {
  method?: MethodName;
  /** c. ADMM takes a constant only. */
  penalty?: Schedule;
  /** ρ */
  relaxation?: Schedule;
  /** Where ADMM applies ρ: (4.23)-(4.25) or (4.28)-(4.30). */
  form?: Form;
  /** σ of (5.6) */
  sigma?: number;
  /** τ, the averaging weight of DQA */
  tau?: number;
  /** What becomes of w in (5.6): updated by (5.8)-(5.9), or reset to the current point. */
  anchor?: Anchor;
  /** ε */
  tolerance?: number;
  maxIterations?: number;
  /** Inner passes allowed for each multiplier update. */
  maxInnerIterations?: number;
  start?: Start<S>;
  /** Called after every multiplier update. Returning false aborts the run. */
  onProgress?: (progress: Progress) => unknown;
  signal?: { readonly aborted: boolean };
}

export type Status = 'solved' | 'iteration-limit' | 'infeasible' | 'numerical-error' | 'aborted';

/** A result can be passed as `start` to continue from it. */
export interface Result<S = number> {
  status: Status;
  /** The answer: z when M = I, since z is the exactly sparse or feasible one. */
  x: S[];
  z: S[];
  multiplier: S[];
  objective: S;
  /** The measure that the stopping rule compares with the tolerance. */
  residual: number;
  iterations: number;
  innerIterations: number;
  /** How many inner loops were cut off at maxInnerIterations. */
  innerLimitHits: number;
  seconds: number;
}

/** The state after a multiplier update. */
export interface Iterate<S = number> extends Progress {
  x: S[];
  z: S[];
  multiplier: S[];
  /** (y_x, y_z) of (5.5), from the last inner pass. */
  subgradient: { x: S[]; z: S[] };
  innerLimitHits: number;
}
