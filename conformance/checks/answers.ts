import type { Fixture, RequestOptions } from '../../fixtures/schema.js';
import type { MethodName } from '../../problem/types.js';
import { fitsSinglePrecision } from '../../problem/vectors.js';
import { deniesOptimum } from '../../properties/claims.js';
import { type AnswerVerdict, DEFAULT_ACCURACY, judgeAnswer } from '../../reference/certificates/judge.js';
import { defaultsFor } from '../../problem/classes/index.js';
import { certify } from '../../reference/certificates/certify.js';
import { readingsOfPenalty } from '../answers/inverse-penalty.js';
import { OBJECTIVE_SLACK, wrongObjective } from '../answers/objective.js';
import { answerIfSoon } from '../answers/patience.js';
import { choosesAccuracy, fixedOptions } from '../answers/steering.js';
import { prepared } from '../answers/variants.js';
import { declaresNothing } from '../conventions.js';
import { formFor, type Hello, type SolveRequest } from '../protocol.js';
import { type Answer, Refused, type Session, Unjudgeable } from '../session.js';
import { type Check, distance, type Finding, finiteOrNull, short } from './check.js';
import { errorKind } from './errors.js';

/** How the message of a case begins, if the solver is not held to the accuracy. */
export const OWN_ACCURACY = 'it stops where it chooses';
/** A relative or a 2-norm tolerance differs from ours by the size of the data, which is within 1e3 on core fixtures. */
const ROOM = { tolerance: 1e-3, limit: 5 };
/** These fixtures rest on exact ties and zeros, which rounding in a centring turns into noise. */
const EXACT_TAGS = ['tie', 'zero-column', 'zero-answer', 'large'];

/** The fixture's options, within what the subject declared. */
export function solveRequest(
  { problem, options, tier }: Pick<Fixture, 'problem' | 'options' | 'tier'>,
  hello: Hello,
  changes: Partial<RequestOptions> = {},
): SolveRequest {
  const method = changes.method ?? (hello.methods.includes('admm') ? 'admm' : (hello.methods[0] ?? 'admm'));
  const relaxed = method === 'admm' && hello.forms.includes(options.form);
  const plain = { relaxation: 1, form: formFor(hello) };
  // The limit suits ADMM. Another algorithm may take many more, cheaper iterations.
  const maxIterations = options.maxIterations * (hello.methods.length === 0 && tier === 'core' ? 10 : 1);
  return {
    op: 'solve',
    problem,
    options: { ...options, ...(relaxed ? {} : plain), maxIterations, ...changes, method },
  };
}

/** A fixture may ask for more than the default accuracy, but not of a user who has settled for less. */
function accuracyOn({ accuracy: needed = Infinity }: Fixture, accuracy: number): number {
  return accuracy > DEFAULT_ACCURACY ? accuracy : Math.min(accuracy, needed);
}

function describeFlaw(measured: AnswerVerdict, { problem, optimum }: Fixture, tolerance: number): string {
  if (measured.infeasibility > tolerance) {
    const share = short(measured.infeasibility);
    return problem.kind === 'transport' || problem.kind === 'sparse-transport'
      ? `the plan is infeasible by ${share} of a node's mass`
      : `x breaks a constraint by ${share} of that constraint's size`;
  }
  const found = Number(measured.objective.toPrecision(10));
  const best = Number(Number(optimum.objective).toPrecision(10));
  const gap = `a gap of ${short(measured.gap)} where ${short(tolerance)} is allowed`;
  const distance =
    measured.distance === undefined ? '' : `; x is ${short(measured.distance)} from the optimum`;
  return `the objective is ${found} and the optimum ${best}, ${gap}${distance}`;
}

/** Believes no status: a right answer passes, and a wrong one fails unless it was owned up to where that is allowed. */
export function judge(
  fixture: Fixture,
  request: SolveRequest,
  answer: Answer,
  accuracy: number,
  mayGiveUp: boolean,
): Finding {
  const { status, claim, x, iterations } = answer;
  const claimsSolved = claim === 'solved';
  const said = `status "${status}"`;
  if (deniesOptimum(claim))
    return { verdict: 'failed', message: `${said}, but the problem has an optimum`, manner: 'gave up' };
  const verdict = mayGiveUp && !claimsSolved ? 'unsolved' : 'failed';
  if (!x) return { verdict, message: `${said}, with no answer`, manner: 'gave up', iterations };
  if (!x.every(Number.isFinite)) {
    return {
      verdict,
      message: `${said}, and x[${x.findIndex((t) => !Number.isFinite(t))}] is not finite`,
      manner: 'not finite',
      iterations,
    };
  }
  const tolerance = accuracyOn(fixture, accuracy);
  const measured = judgeAnswer(fixture.problem, fixture.optimum, x, tolerance);
  const figures = {
    iterations,
    error: finiteOrNull(Math.max(measured.gap, measured.infeasibility)),
    tolerance,
  };
  if (measured.passed)
    return { verdict: 'passed', message: `objective gap ${short(measured.gap)}`, ...figures };
  const flaw = describeFlaw(measured, fixture, tolerance);
  return {
    verdict,
    message: `${said}, ${claimsSolved ? 'but' : 'and'} ${flaw}`,
    manner: claimsSolved ? 'wrong' : 'gave up',
    evidence: [{ request, vectors: { x }, deviation: { x: distance(x, fixture.optimum.x) } }],
    ...figures,
  };
}

/** Where giving up is allowed, an `error` reply is one way to do it. */
async function solveOrGiveUp(
  session: Session,
  request: SolveRequest,
  givesUp: (error: string) => boolean,
  mayNeverEnd: boolean,
): Promise<Answer> {
  try {
    if (!mayNeverEnd) return await session.solve(request);
    return (
      (await answerIfSoon(session, request)) ?? { status: 'still running', stated: true, claim: 'gave up' }
    );
  } catch (error) {
    // Stryker disable next-line StringLiteral: the judge treats all that claim nothing alike.
    if (error instanceof Refused && givesUp(error.message))
      return { status: error.message, stated: true, claim: 'gave up' };
    throw error;
  }
}

/** The fixture as the declared centring and scaling leave it, with its own optimum and penalty. */
function preparedFixture(fixture: Fixture, hello: Hello): Fixture {
  const problem = prepared(hello, fixture.problem);
  if (problem === fixture.problem) return fixture;
  if (!problem) throw new Unjudgeable('the declared scaling divides by zero here');
  if (fixture.tier === 'stress' || fixture.tags.some((tag) => EXACT_TAGS.includes(tag)))
    throw new Unjudgeable('the declared centring or scaling undoes what this fixture is for');
  const options = { ...fixture.options, penalty: defaultsFor(problem).penalty };
  return { ...fixture, problem, options, accuracy: undefined, optimum: certify(problem) };
}

interface Attempt {
  answer: Answer;
  finding: Finding;
}

/** A solver with conventions of its own may raise an error at a limit that was not set for it. */
async function attempt(session: Session, fixture: Fixture, request: SolveRequest): Promise<Attempt> {
  const stress = fixture.tier === 'stress';
  const givesUp = (error: string): boolean =>
    stress || (!declaresNothing(session.hello) && errorKind(error) === 'limit');
  const mayNeverEnd = (await fixedOptions(session, fixture.kind)).includes('maxIterations');
  const answer = await solveOrGiveUp(session, request, givesUp, mayNeverEnd);
  const finding = judge(fixture, request, answer, session.limits.accuracy, stress);
  return { answer, finding: { ...finding, status: answer.status } };
}

/** Whether it fell short of the accuracy, and did nothing worse. */
function fellShort({ answer, finding }: Attempt): boolean {
  return finding.verdict === 'failed' && finding.manner !== 'not finite' && !deniesOptimum(answer.claim);
}

const excused = ({ finding }: Attempt, reason: string): Finding => ({
  ...finding,
  verdict: 'unsolved',
  message: `${reason}: ${finding.message}`,
});

/**
 * Single precision holds a small flow beside a large one to fewer digits than the judge asks for. A user who has
 * allowed the iterates an error is not failed for that same error in an answer, which is the last of them.
 */
function isLimitedByPrecision({ limits }: Session, fixture: Fixture, tried: Attempt): boolean {
  const { x } = tried.answer;
  if (!x || !fellShort(tried) || limits.stepTolerance <= limits.accuracy) return false;
  return (
    fitsSinglePrecision(x) && judgeAnswer(fixture.problem, fixture.optimum, x, limits.stepTolerance).passed
  );
}

/** The fixture's limit and tolerance suit the paper's ADMM, so another gets more room before it is judged. */
async function withMoreRoom(session: Session, fixture: Fixture, request: SolveRequest): Promise<Finding> {
  const { tolerance, maxIterations } = request.options;
  const options = {
    ...request.options,
    tolerance: tolerance * ROOM.tolerance,
    maxIterations: maxIterations * ROOM.limit,
  };
  const second = await attempt(session, fixture, { ...request, options });
  if (!fellShort(second)) return second.finding;
  const { stated, claim, iterations = Infinity } = second.answer;
  const stoppedByRule = stated ? claim === 'solved' : iterations < maxIterations - 1;
  if (stoppedByRule) return { ...second.finding, manner: 'wrong' };
  return excused(second, `with a limit of ${options.maxIterations} iterations`);
}

async function secondChance(
  session: Session,
  fixture: Fixture,
  request: SolveRequest,
  first: Attempt,
): Promise<Finding> {
  const fixed = await fixedOptions(session, fixture.kind);
  if (choosesAccuracy(fixed)) return excused(first, OWN_ACCURACY);
  if (fixture.tier !== 'stress') return withMoreRoom(session, fixture, request);
  // A stress fixture's penalty can be so far from 1 that its inverse stalls any ADMM.
  const [likely, other] = await readingsOfPenalty(session, fixture.kind, request.options.penalty);
  const findingAt = (penalty: number): Promise<Finding> =>
    withMoreRoom(session, fixture, { ...request, options: { ...request.options, penalty } });
  const finding = await findingAt(likely);
  if (finding.verdict !== 'failed' || other === undefined) return finding;
  const inverted = await findingAt(other);
  return inverted.verdict === 'failed' ? finding : inverted;
}

function answerCheck(given: Fixture, method: MethodName): Check {
  return {
    id: `answer/${given.id}${method === 'admm' ? '' : `/${method}`}`,
    kind: given.kind,
    large: given.tags.includes('large'),
    stress: given.tier === 'stress',
    async run(session) {
      const fixture = preparedFixture(given, session.hello);
      const request = solveRequest(fixture, session.hello, { method });
      const first = await attempt(session, fixture, request);
      if (isLimitedByPrecision(session, fixture, first))
        return excused(first, 'it is in single precision, and within the step tolerance');
      if (!declaresNothing(session.hello))
        return fellShort(first) ? secondChance(session, fixture, request, first) : first.finding;
      // Other solvers have their objective checked on probes. These fixtures are as well scaled.
      const isTelling = first.finding.verdict === 'passed' && fixture.tags.includes('shape');
      const slack =
        OBJECTIVE_SLACK.accurate * Math.sqrt(Math.max(1, session.limits.accuracy / DEFAULT_ACCURACY));
      return (isTelling && wrongObjective(fixture.problem, first.answer, slack)) || first.finding;
    },
  };
}

export function answerChecks(fixtures: Fixture[], hello: Hello): Check[] {
  const methods: MethodName[] = hello.methods.length > 0 ? hello.methods : ['admm'];
  return methods.flatMap((method) =>
    fixtures
      .filter((fixture) => fixture.methods.includes(method))
      .map((fixture) => answerCheck(fixture, method)),
  );
}
