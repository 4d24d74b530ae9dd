// Whether statuses are honest.
import type { Fixture } from '../../fixtures/schema.js';
import type { SparseTransportProblem } from '../../problem/types.js';
import type { Hello } from '../protocol.js';
import { judge, solveOrGiveUp, solveRequest } from './answers.js';
import { type Check, failed, passed } from './check.js';

/** Slow runs with unique optima, one for each kind of problem. */
export const SLOW = ['lasso-penalty-large-tall', 'transport-penalty-large', 'transport-sparse-random'];

/** Source 0 has 3 units, and reaches only a destination that takes 1. */
const CUT_OFF: SparseTransportProblem = {
  kind: 'sparse-transport',
  supply: [3, 1],
  demand: [1, 3],
  edges: [
    [0, 0, 1],
    [1, 0, 2],
    [1, 1, 1],
  ],
};

function limitCheck(fixture: Fixture): Check {
  return {
    id: `status/limit-of-2/${fixture.kind}`,
    async run(session) {
      const request = solveRequest(fixture, session.hello, { maxIterations: 2 });
      const answer = await solveOrGiveUp(session, request);
      const finding = judge(fixture, request, answer, session.limits.accuracy, true);
      if (finding.verdict !== 'failed') return passed(`status "${answer.status}"`);
      return {
        ...finding,
        evidence: undefined,
        iterations: undefined,
        message: `with a limit of 2 iterations: ${finding.message}`,
      };
    },
  };
}

function infeasibleCheck(fixture: Fixture): Check {
  return {
    id: 'status/infeasible',
    async run(session) {
      const request = {
        ...solveRequest(fixture, session.hello, { penalty: 1, maxIterations: 200 }),
        problem: CUT_OFF,
      };
      const { status, claimsSolved } = await solveOrGiveUp(session, request);
      return claimsSolved
        ? { ...failed(`status "${status}" on a graph that cannot carry the flow`), manner: 'wrong' }
        : passed(`status "${status}"`);
    },
  };
}

/** With b = 0 every iterate and residual is exactly 0, so every sound stopping rule holds at once. */
function zeroCheck(fixture: Fixture): Check {
  return {
    id: 'status/stops-at-zero',
    async run(session) {
      const { status, claimsSolved } = await session.solve(
        solveRequest(fixture, session.hello, { maxIterations: 1000 }),
      );
      return claimsSolved
        ? passed(`status "${status}"`)
        : {
            ...failed(`status "${status}" with b = 0, where x = 0 is exact from the start`),
            manner: 'gave up',
          };
    },
  };
}

export function statusChecks(fixtures: Fixture[], hello: Hello): Check[] {
  const named = (...ids: string[]): Fixture[] => fixtures.filter(({ id }) => ids.includes(id));
  return [
    ...named(...SLOW).map(limitCheck),
    ...named(SLOW[2]).map(infeasibleCheck),
    ...(hello.methods.length > 0 ? named('lasso-zero-answer-zero-b').map(zeroCheck) : []),
  ];
}
