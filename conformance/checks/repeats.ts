// Whether the same request gets the same reply.
import type { Fixture } from '../../fixtures/schema.js';
import { largestMagnitude } from '../../problem/scale.js';
import type { Hello } from '../protocol.js';
import { iterateRequest, type Question, Refused, Skipped, VECTORS, type Vectors } from '../session.js';
import { solveRequest } from './answers.js';
import { type Check, distance, failed, passed, short } from './check.js';
import { SLOW } from './statuses.js';

/** `allowed` is relative to the size of the vector. */
function repeatCheck(id: string, request: Question, allowed: (accuracy: number) => number): Check {
  return {
    id,
    async run(session) {
      // A solver may answer a run that was cut short with an error. Other checks judge errors.
      const ask = (): Promise<Vectors> =>
        session
          .vectorsFor(request)
          .catch((error) => Promise.reject(error instanceof Refused ? new Skipped(error.message) : error));
      const [first, second] = [await ask(), await ask()];
      const tolerance = Math.max(allowed(session.limits.accuracy), session.limits.stepTolerance);
      for (const name of VECTORS) {
        const [a, b] = [first[name], second[name]];
        if (a && b && distance(a, b) > tolerance * largestMagnitude(a)) {
          const cause = {
            id: 'state-leaks',
            text: 'The solver keeps state between calls: the same request gets another reply.',
          };
          return {
            ...failed(
              `the same request twice gave values of ${name} that differ by ${short(distance(a, b))}`,
            ),
            cause,
          };
        }
      }
      return passed('the same reply twice');
    },
  };
}

export function repeatChecks(fixtures: Fixture[], hello: Hello): Check[] {
  // Threads may reorder sums, but not by 1e-9 in three steps.
  const rounding = (): number => 1e-9;
  return fixtures
    .filter(({ id }) => SLOW.includes(id))
    .flatMap((fixture) => {
      const early = solveRequest(fixture, hello, { maxIterations: 3, tolerance: 1e-6 });
      const id = `repeat/solve/${fixture.kind}`;
      // A finished run hides a leaked start, but an unknown algorithm may be random until it finishes.
      // There the objective is within the accuracy, and so x within about its square root.
      const solve =
        hello.methods.length > 0
          ? repeatCheck(id, early, rounding)
          : repeatCheck(id, solveRequest(fixture, hello), (accuracy) => 10 * Math.sqrt(accuracy));
      const iterate = repeatCheck(
        `repeat/iterate/${fixture.kind}`,
        iterateRequest(early.problem, early.options, 3),
        rounding,
      );
      return [
        ...(hello.ops.includes('solve') ? [solve] : []),
        ...(hello.ops.includes('iterate') && hello.methods.length > 0 ? [iterate] : []),
      ];
    });
}
