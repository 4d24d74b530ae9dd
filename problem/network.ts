import type { TransportProblem, Vector } from './types.js';

/** Either kind of transport problem, as parallel arrays over the edges. */
export interface Network {
  supply: Vector;
  demand: Vector;
  source: Int32Array;
  destination: Int32Array;
  cost: Float64Array;
}

export function toNetwork(problem: TransportProblem): Network {
  const { supply, demand } = problem;
  const count = problem.kind === 'transport' ? supply.length * demand.length : problem.edges.length;
  const source = new Int32Array(count);
  const destination = new Int32Array(count);
  const cost = new Float64Array(count);
  if (problem.kind === 'transport') {
    const columns = demand.length;
    const everyDestination = Int32Array.from(demand, (_, j) => j);
    problem.cost.forEach((row, i) => {
      source.fill(i, i * columns, (i + 1) * columns);
      destination.set(everyDestination, i * columns);
      cost.set(row, i * columns);
    });
  } else {
    problem.edges.forEach((edge, e) => {
      source[e] = edge[0];
      destination[e] = edge[1];
      cost[e] = edge[2];
    });
  }
  return { supply, demand, source, destination, cost };
}

/** The edges at each node, given each edge's node. */
export function edgesByNode(nodeOfEdge: Int32Array, nodeCount: number): number[][] {
  const groups = Array.from({ length: nodeCount }, (): number[] => []);
  for (let e = 0; e < nodeOfEdge.length; e++) groups[nodeOfEdge[e]].push(e);
  return groups;
}

export function total(values: Vector): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** Mass that rounding alone can lose: one ulp per term summed, and 32 for data written with 15 digits. */
export function massTolerance({ supply, demand }: Pick<Network, 'supply' | 'demand'>): number {
  return (supply.length + demand.length + 32) * Number.EPSILON * total(supply);
}
