import type { Fixture } from '../../fixtures/schema.js';
import { judgeAnswer } from '../../reference/certificates/judge.js';
import { readVector, type Reply, scalar } from '../protocol.js';
import type { CaseResult } from '../result.js';

export function judgeReply(fixture: Fixture, reply: Reply, accuracy: number): Omit<CaseResult, 'id'> {
  if (reply.skip !== undefined) return { verdict: 'skipped', message: String(reply.skip) };
  if (reply.error !== undefined) return { verdict: 'failed', message: `error: ${String(reply.error)}` };
  const x = readVector('x', reply.x, fixture.optimum.x.length);
  if (!x.every(Number.isFinite)) return { verdict: 'failed', message: 'the answer is not finite' };
  const { passed, gap, infeasibility } = judgeAnswer(fixture.problem, fixture.optimum, x, accuracy);
  const message = `objective gap ${gap.toExponential(1)}, infeasibility ${infeasibility.toExponential(1)}`;
  if (passed) return { verdict: 'passed', message };
  return {
    verdict: fixture.tier === 'stress' && scalar(reply.status) !== 'solved' ? 'unsolved' : 'failed',
    message,
  };
}
