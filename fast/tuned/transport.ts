import { toNetwork } from '../../problem/network.js';
import type { TransportProblem } from '../../problem/types.js';
import { primalDualResidual } from '../plain/base.js';
import type { Splitting, State } from '../splitting.js';
import { dot, maxNorm, scaledDifference, swapEntries } from '../vectors.js';
import { NodeSide } from './node-side.js';
import { VectorPool } from './vector-pool.js';

const STEPS_BETWEEN_SWEEPS = 64;

/**
 * Transport on a working set. An edge with x = z = 0 keeps its λ, and stays idle while both of its nodes'
 * thresholds stay above its price. Such edges are parked behind the live ones, where no loop reaches them.
 */
export class WorkingSetTransport implements Splitting {
  xLength: number;
  zLength: number;

  private readonly cost: Float64Array;
  private readonly edgeAt: Int32Array;
  private readonly pool: VectorPool;
  private readonly sources: NodeSide;
  private readonly destinations: NodeSide;
  private steps = 0;
  private nextSweep = 2;

  constructor(
    problem: TransportProblem,
    private readonly primalWeight: number,
  ) {
    const { supply, demand, source, destination, cost } = toNetwork(problem);
    const wake = (slot: number): void => this.wake(slot);
    this.cost = cost;
    this.xLength = this.zLength = cost.length;
    this.edgeAt = new Int32Array(cost.length).map((_, e) => e);
    this.pool = new VectorPool(cost.length);
    this.sources = new NodeSide(source, supply, cost, -1, wake);
    this.destinations = new NodeSide(destination, demand, cost, 1, wake);
  }

  xVector(values?: ArrayLike<number>, held?: boolean): Float64Array {
    const vector = this.pool.create(held);
    if (values) vector.set(values);
    return vector;
  }

  zVector(values?: ArrayLike<number>, held?: boolean): Float64Array {
    return this.xVector(values, held);
  }

  unpack(vector: Float64Array): number[] {
    const plain = new Float64Array(vector.length);
    for (let slot = 0; slot < vector.length; slot++) plain[this.edgeAt[slot]] = vector[slot];
    return Array.from(plain);
  }

  xStep(target: Float64Array, multiplier: Float64Array, c: number, out: Float64Array): void {
    if (++this.steps === this.nextSweep) this.parkIdleEdges(out, multiplier);
    this.sources.project(target, multiplier, c, out);
  }

  zStep(target: Float64Array, multiplier: Float64Array, c: number, out: Float64Array): void {
    this.destinations.project(target, multiplier, c, out);
  }

  private parkIdleEdges(x: Float64Array, multiplier: Float64Array): void {
    const { pool } = this;
    pool.measure(0, this.zLength);
    for (let slot = this.zLength - 1; slot >= 0; slot--) {
      if (x[slot] !== 0 || !pool.hasFaded(slot)) continue;
      this.sources.park(slot, multiplier[slot]);
      this.destinations.park(slot, multiplier[slot]);
      this.swap(slot, (this.xLength = --this.zLength));
    }
    this.nextSweep += Math.min(this.steps, STEPS_BETWEEN_SWEEPS);
  }

  private wake(slot: number): void {
    this.sources.unpark(slot);
    this.destinations.unpark(slot);
    this.swap(slot, this.zLength);
    this.xLength = ++this.zLength;
  }

  private swap(a: number, b: number): void {
    this.pool.swap(a, b);
    this.sources.swap(a, b);
    this.destinations.swap(a, b);
    swapEntries(this.edgeAt, a, b);
  }

  applyM(x: Float64Array): Float64Array {
    return x;
  }

  transposedDifference(scale: number, a: Float64Array, b: Float64Array, out: Float64Array): void {
    scaledDifference(this.zLength, scale, a, b, out);
  }

  dot(a: Float64Array, b: Float64Array): number {
    return dot(this.zLength, a, b);
  }

  exceeds(v: Float64Array, bound: number): boolean {
    return maxNorm(this.zLength, v, bound) > bound;
  }

  residual(state: State, cutoff: number): number {
    return primalDualResidual(this, state, this.primalWeight, cutoff);
  }

  objective({ z }: State): number {
    return z.reduce((sum, flow, slot) => sum + flow * this.cost[this.edgeAt[slot]], 0);
  }
}
