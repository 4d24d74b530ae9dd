import { edgesByNode, massTolerance, type Network, toNetwork, total } from './network.js';
import type { Problem } from './types.js';

/**
 * The supply that no plan can deliver, by shortest augmenting paths. Each augmentation empties
 * its bottleneck exactly, so the search ends in floating point too.
 */
function undeliverable({ supply, demand, source, destination }: Network): number {
  const leaving = edgesByNode(source, supply.length);
  const arriving = edgesByNode(destination, demand.length);
  const unsent = Float64Array.from(supply);
  const unmet = Float64Array.from(demand);
  const flow = new Float64Array(source.length);
  const ROOT = -1;

  /** Sends flow from a source with mass left to one destination with room. False if there is no path. */
  function augmentFrom(root: number): boolean {
    const edgeToSource = new Map([[root, ROOT]]);
    const edgeToDestination = new Map<number, number>();
    for (const i of edgeToSource.keys()) {
      for (const e of leaving[i]) {
        const j = destination[e];
        if (edgeToDestination.has(j)) continue;
        edgeToDestination.set(j, e);
        if (unmet[j] > 0) {
          const forward = [e];
          const backward: number[] = [];
          for (
            let back = edgeToSource.get(i)!;
            back !== ROOT;
            back = edgeToSource.get(source[forward.at(-1)!])!
          ) {
            backward.push(back);
            forward.push(edgeToDestination.get(destination[back])!);
          }
          const amount = backward.reduce(
            (least, b) => Math.min(least, flow[b]),
            Math.min(unsent[root], unmet[j]),
          );
          for (const edge of forward) flow[edge] += amount;
          for (const edge of backward) flow[edge] -= amount;
          unsent[root] -= amount;
          unmet[j] -= amount;
          return true;
        }
        for (const back of arriving[j]) {
          if (flow[back] > 0 && !edgeToSource.has(source[back])) edgeToSource.set(source[back], back);
        }
      }
    }
    return false;
  }

  for (let i = 0; i < supply.length; i++) {
    while (unsent[i] > 0 && augmentFrom(i));
  }
  return total(unsent);
}

/** True for a graph that cannot carry the flow. */
export function isInfeasible<V, S>(problem: Problem<V, S>): boolean {
  return problem.kind === 'sparse-transport' && undeliverable(toNetwork(problem)) > massTolerance(problem);
}
