import type { Vector } from '../../problem/types.js';
import { swapEntries } from '../vectors.js';

/**
 * The sources or the destinations, with one simplex at each node. An edge is known by its slot in the
 * vectors. Each node lists its live edges first, and its parked ones, which carry no flow, after them.
 */
export class NodeSide {
  /** By slot: the node, half the cost above the node's cheapest, and the place in `members`. */
  private readonly node: Int32Array;
  private readonly excess: Float64Array;
  private readonly place: Int32Array;
  private readonly members: Int32Array;
  /** By node: where its members start and its live ones end, its last threshold, and its best parked price. */
  private readonly start: Int32Array;
  private readonly liveEnd: Int32Array;
  private readonly threshold: Float64Array;
  private readonly ceiling: Float64Array;
  private readonly masses: Float64Array;
  private readonly heights: Float64Array;

  /** `sign` is that of λ in the point to project. `wake` must make a parked slot live on both sides. */
  constructor(
    nodeOfEdge: Int32Array,
    masses: Vector,
    cost: Float64Array,
    private readonly sign: number,
    private readonly wake: (slot: number) => void,
  ) {
    const edges = cost.length;
    this.masses = Float64Array.from(masses);
    this.node = nodeOfEdge;
    this.start = new Int32Array(masses.length + 1);
    const cheapest = new Float64Array(masses.length).fill(Infinity);
    for (let e = 0; e < edges; e++) {
      this.start[nodeOfEdge[e] + 1]++;
      cheapest[nodeOfEdge[e]] = Math.min(cheapest[nodeOfEdge[e]], cost[e] / 2);
    }
    for (let i = 0; i < masses.length; i++) this.start[i + 1] += this.start[i];
    this.liveEnd = this.start.slice(0, -1);
    this.excess = new Float64Array(edges);
    this.place = new Int32Array(edges);
    this.members = new Int32Array(edges);
    for (let e = 0; e < edges; e++) {
      this.excess[e] = cost[e] / 2 - cheapest[nodeOfEdge[e]];
      this.members[(this.place[e] = this.liveEnd[nodeOfEdge[e]]++)] = e;
    }
    this.threshold = new Float64Array(masses.length);
    this.ceiling = new Float64Array(masses.length).fill(-Infinity);
    this.heights = new Float64Array(edges);
  }

  /** out ← max(0, target + price/c − θ), with each node's θ set so that its flows sum to its mass. */
  project(target: Float64Array, multiplier: Float64Array, c: number, out: Float64Array): void {
    const { members, excess, start, liveEnd, threshold, ceiling, masses, heights, sign } = this;
    const step = 1 / c;
    for (let i = 0; i < masses.length; i++) {
      const first = start[i];
      const end = liveEnd[i];
      const mass = masses[i];
      // Heights are measured from the last θ. They are then small, and the same edges are usually above it.
      const guess = threshold[i];
      let sum = 0;
      let count = 0;
      for (let k = first; k < end; k++) {
        const slot = members[k];
        const height = target[slot] + (sign * multiplier[slot] - excess[slot]) * step - guess;
        heights[k] = height;
        if (height > 0) {
          sum += height;
          count++;
        }
      }
      // Any set of edges gives a θ that is not too high, and from there the set can only shrink.
      let shift = count > 0 ? (sum - mass) / count : this.highest(first, end) - mass;
      for (let round = 0; ; round++) {
        const previous = count;
        sum = 0;
        count = 0;
        for (let k = first; k < end; k++) {
          const height = heights[k];
          if (height <= shift) {
            out[members[k]] = 0;
          } else {
            out[members[k]] = height - shift;
            sum += height;
            count++;
          }
        }
        if (count === previous || count === 0 || (round > 0 && count > previous)) break;
        shift = (sum - mass) / count;
      }
      if (first === end) continue;
      threshold[i] = guess + shift;
      // A parked edge whose price reaches cθ would carry flow, so the node is done again with it.
      if (ceiling[i] > c * threshold[i] && mass > 0 && this.wakeAbove(i, multiplier, c * threshold[i])) i--;
    }
  }

  private highest(first: number, end: number): number {
    let highest = -Infinity;
    for (let k = first; k < end; k++) highest = Math.max(highest, this.heights[k]);
    return highest;
  }

  private wakeAbove(node: number, multiplier: Float64Array, level: number): boolean {
    const before = this.liveEnd[node];
    let ceiling = -Infinity;
    for (let k = before; k < this.start[node + 1]; k++) {
      const slot = this.members[k];
      const price = this.sign * multiplier[slot] - this.excess[slot];
      if (price > level) this.wake(slot);
      else if (price > ceiling) ceiling = price;
    }
    this.ceiling[node] = ceiling;
    return this.liveEnd[node] > before;
  }

  park(slot: number, multiplier: number): void {
    const node = this.node[slot];
    this.ceiling[node] = Math.max(this.ceiling[node], this.sign * multiplier - this.excess[slot]);
    this.moveTo(slot, --this.liveEnd[node]);
  }

  unpark(slot: number): void {
    this.moveTo(slot, this.liveEnd[this.node[slot]]++);
  }

  private moveTo(slot: number, place: number): void {
    const other = this.members[place];
    this.members[(this.place[other] = this.place[slot])] = other;
    this.members[(this.place[slot] = place)] = slot;
  }

  /** Two edges have traded slots. */
  swap(a: number, b: number): void {
    swapEntries(this.node, a, b);
    swapEntries(this.excess, a, b);
    swapEntries(this.place, a, b);
    this.members[this.place[a]] = a;
    this.members[this.place[b]] = b;
  }
}
