// The working set of a transport problem. An edge with x = z = 0 keeps its λ, and stays idle while both of its
// nodes' thresholds stay above its price. Such edges are parked behind the live ones, where no loop reaches them.
import { int, type Int, real, type Real, setInt, setReal } from './memory.js';
import { hasFaded, Pool, raiseFloors, swapEntries } from './pool.js';
import { bump, swapInts, swapReals } from './vectors.js';

export enum Graph {
  Vectors,
  Sources,
  Destinations,
  /** The edge in each slot of the vectors. */
  EdgeAt,
  /** Scratch, one real for each edge. */
  Heights,
}

/** The sources or the destinations. */
export enum Side {
  Nodes,
  /** The sign of λ in the point to project. */
  Sign,
  /** By slot: the node, half the cost above the node's cheapest, and the place in Members. */
  Node,
  Excess,
  Place,
  /** Slots, node by node, with each node's live ones first. */
  Members,
  /** By node: where its members start and its live ones end, its mass, its last θ, and its best parked price. */
  Start,
  LiveEnd,
  Mass,
  Threshold,
  Ceiling,
}

/** Fills in a side from Node, and from the costs in Excess. */
function buildSide(side: Int, edges: Int): void {
  const nodes = int(side + Side.Nodes);
  const node = int(side + Side.Node);
  const excess = int(side + Side.Excess);
  const start = int(side + Side.Start);
  const liveEnd = int(side + Side.LiveEnd);
  const cheapest = int(side + Side.Ceiling);
  for (let i = 0; i < nodes; i++) setReal(cheapest + i, Infinity);
  for (let e = 0; e < edges; e++) {
    bump(start + int(node + e) + 1, 1);
    setReal(cheapest + int(node + e), Math.min(real(cheapest + int(node + e)), real(excess + e) / 2));
  }
  for (let i = 0; i < nodes; i++) {
    bump(start + i + 1, int(start + i));
    setInt(liveEnd + i, int(start + i));
  }
  for (let e = 0; e < edges; e++) {
    const place = bump(liveEnd + int(node + e), 1);
    setReal(excess + e, real(excess + e) / 2 - real(cheapest + int(node + e)));
    setInt(int(side + Side.Place) + e, place);
    setInt(int(side + Side.Members) + place, e);
  }
  for (let i = 0; i < nodes; i++) setReal(int(side + Side.Ceiling) + i, -Infinity);
}

export function buildGraph(graph: Int, edges: Int): void {
  for (let e = 0; e < edges; e++) setInt(int(graph + Graph.EdgeAt) + e, e);
  buildSide(int(graph + Graph.Sources), edges);
  buildSide(int(graph + Graph.Destinations), edges);
}

/** An idle edge gets flow once this exceeds cθ. */
function price(side: Int, slot: Int, multiplier: Int): Real {
  return real(multiplier + slot) * int(side + Side.Sign) - real(int(side + Side.Excess) + slot);
}

/** Moves a slot across the end of its node's live members, and then trades its number with `other`. */
function moveOnSide(side: Int, slot: Int, other: Int, direction: Int): void {
  const place = int(side + Side.Place);
  const members = int(side + Side.Members);
  const node = int(side + Side.Node);
  const border = bump(int(side + Side.LiveEnd) + int(node + slot), direction) + (direction < 0 ? -1 : 0);
  const displaced = int(members + border);
  swapInts(members + border, members + int(place + slot));
  swapInts(place + slot, place + displaced);
  swapInts(members + int(place + slot), members + int(place + other));
  swapInts(place + slot, place + other);
  swapInts(node + slot, node + other);
  swapReals(int(side + Side.Excess) + slot, int(side + Side.Excess) + other);
}

/** Wakes a slot if `direction` is 1, and parks it if −1. */
function move(graph: Int, slot: Int, direction: Int): void {
  const pool = int(graph + Graph.Vectors);
  const border = bump(pool + Pool.Live, direction) + (direction < 0 ? -1 : 0);
  moveOnSide(int(graph + Graph.Sources), slot, border, direction);
  moveOnSide(int(graph + Graph.Destinations), slot, border, direction);
  swapEntries(pool, slot, border);
  swapInts(int(graph + Graph.EdgeAt) + slot, int(graph + Graph.EdgeAt) + border);
}

function raiseCeiling(side: Int, slot: Int, multiplier: Int): void {
  const ceiling = int(side + Side.Ceiling) + int(int(side + Side.Node) + slot);
  setReal(ceiling, Math.max(real(ceiling), price(side, slot, multiplier)));
}

export function parkIdleEdges(graph: Int, x: Int, multiplier: Int): void {
  const pool = int(graph + Graph.Vectors);
  raiseFloors(pool, 0);
  for (let slot = int(pool + Pool.Live) - 1; slot >= 0; slot--) {
    if (real(x + slot) !== 0 || !hasFaded(pool, slot)) continue;
    raiseCeiling(int(graph + Graph.Sources), slot, multiplier);
    raiseCeiling(int(graph + Graph.Destinations), slot, multiplier);
    move(graph, slot, -1);
  }
}

/** Wakes a node's parked edges whose price is above `level`. Returns whether there were any. */
export function wakeAbove(graph: Int, side: Int, node: Int, multiplier: Int, level: Real): boolean {
  const before = int(int(side + Side.LiveEnd) + node);
  setReal(int(side + Side.Ceiling) + node, -Infinity);
  for (let k = before; k < int(int(side + Side.Start) + node + 1); k++) {
    const slot = int(int(side + Side.Members) + k);
    if (price(side, slot, multiplier) > level) move(graph, slot, 1);
    else raiseCeiling(side, slot, multiplier);
  }
  return int(int(side + Side.LiveEnd) + node) > before;
}
