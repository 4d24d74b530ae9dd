import { int, type Int, real, type Real, setReal } from './memory.js';
import { Pool } from './pool.js';
import { Graph, Side, wakeAbove } from './working-set.js';

/** max(0, t), exactly, with no branch to mispredict. */
function positivePart(t: Real): Real {
  return (t + Math.abs(t)) * 0.5;
}

function highest(values: Int, first: Int, end: Int): Real {
  let most: Real = -Infinity;
  for (let k = first; k < end; k++) most = Math.max(most, real(values + k));
  return most;
}

/**
 * out ← max(0, target + price/c − θ) on one side, with each node's θ set so that its flows sum to its
 * mass. Nothing is sorted. Returns the live length.
 */
export function project(graph: Int, side: Int, target: Int, multiplier: Int, c: Real, out: Int): Int {
  const members = int(side + Side.Members);
  const excess = int(side + Side.Excess);
  const threshold = int(side + Side.Threshold);
  const heights = int(graph + Graph.Heights);
  const sign: Real = int(side + Side.Sign);
  const step = 1 / c;
  for (let i = 0; i < int(side + Side.Nodes); i++) {
    const first = int(int(side + Side.Start) + i);
    const end = int(int(side + Side.LiveEnd) + i);
    const mass = real(int(side + Side.Mass) + i);
    if (first === end) continue;
    // Heights are measured from the last θ. They are then small, and the same edges are usually above it.
    const guess = real(threshold + i);
    let sum: Real = 0;
    let count = 0;
    for (let k = first; k < end; k++) {
      const slot = int(members + k);
      const height =
        real(target + slot) + (sign * real(multiplier + slot) - real(excess + slot)) * step - guess;
      setReal(heights + k, height);
      sum += positivePart(height);
      count += height > 0 ? 1 : 0;
    }
    // Any set of edges gives a θ that is not too high, and from there the set can only shrink.
    let shift = count > 0 ? (sum - mass) / count : highest(heights, first, end) - mass;
    for (let round = 0; ; round++) {
      const previous = count;
      sum = 0;
      count = 0;
      for (let k = first; k < end; k++) {
        const flow = positivePart(real(heights + k) - shift);
        setReal(out + int(members + k), flow);
        sum += flow;
        count += flow > 0 ? 1 : 0;
      }
      if (count === previous || count === 0 || (round > 0 && count > previous)) break;
      shift += (sum - mass) / count;
    }
    setReal(threshold + i, guess + shift);
    // A parked edge whose price reaches cθ would carry flow, so the node is done again with it.
    const level = c * (guess + shift);
    if (
      real(int(side + Side.Ceiling) + i) > level &&
      mass > 0 &&
      wakeAbove(graph, side, i, multiplier, level)
    )
      i--;
  }
  return int(int(graph + Graph.Vectors) + Pool.Live);
}
