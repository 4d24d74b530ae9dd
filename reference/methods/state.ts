import type { Vec } from '../arithmetic.js';

export interface Point {
  x: Vec;
  z: Vec;
  multiplier: Vec;
}

/** Minimisers of one pass, with the subgradient of L_c that they leave. */
export interface Pass {
  x: Vec;
  z: Vec;
  subgradient: { x: Vec; z: Vec };
}

/** One multiplier update. */
export interface Update extends Point, Pass {
  passes: number;
  cutOff: boolean;
  /** The closest call of the inner test, as |left − right|/(left + right). */
  margin: number;
}

export type Method = Generator<Update, never>;
