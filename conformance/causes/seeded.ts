// Names a fault that no fit of the three updates can, by finding a seeded one that gives the same numbers.
import type { Fault } from '../../properties/faults/fault.js';
import { faults } from '../../properties/faults/index.js';
import { textbookBackend } from '../../properties/faults/textbook/solver.js';
import type { Backend } from '../../properties/backend.js';
import { scaled } from '../../properties/arbitraries/numbers.js';
import { inUnits } from '../answers/probe.js';
import { distance, type Evidence, runCheck } from '../checks/check.js';
import { type Diagnosis, familyOf } from '../result.js';
import { type Question, Session, VECTORS, type Vectors } from '../session.js';
import { backendSolver } from '../subjects/backend.js';
import { type Solver, solverSubject } from '../subjects/solver.js';
import { type Cause, explain, kindOf, orNothing, type Outcome, unexplained } from './cause.js';

/** A fault reproduces a reply if it accounts for all but this share of the reply's error. */
const UNEXPLAINED_SHARE = 1e-3;
/** A model run is cut off here, so that the diagnosis takes seconds at most. */
const MODEL_ITERATIONS = 5000;
/** Fruitless searches through the faults: in one family and kind of problem, and in all. */
const SEARCHES = { perFamily: 2, inAll: 8 };

/** The faults that are matched, by their id or their kind, and the part that each lies in. The first entry counts. */
const PARTS: [RegExp, Diagnosis['part']][] = [
  [/^(anchor-|test-|one-inner-pass|loose-inner-tolerance|subgradient-without-c)/, 'stopping'],
  [/^(dqa-|inner-|tau-)/, 'x-step'],
  [/^(threshold-|shrink-|hard-threshold|simplex-)/, 'z-step'],
  [/^start-/, 'convention'],
  [/^plan-by-columns/, 'answer'],
  [/^(transport data|cost-twice|huge cost)/, 'problem'],
];

function partOf({ id, kind }: Fault): Diagnosis['part'] | undefined {
  return PARTS.find(([pattern]) => pattern.test(id) || pattern.test(kind))?.[1];
}

const MATCHED = faults.filter((fault) => fault.inSubjects && partOf(fault));

/** A back end that stands in for the subject. It gets our requests as they are, whatever the subject declared. */
function modelOf(backend: Backend, { hello, limits, vectors }: Session): Session {
  const solver = backendSolver(backend);
  const brief: Solver = {
    ...solver,
    solve: (problem, options) =>
      solver.solve!(problem, {
        ...options,
        maxIterations: Math.min(options.maxIterations, MODEL_ITERATIONS),
        maxInnerIterations: MODEL_ITERATIONS,
      }),
    // It shows only what the subject shows, or it would fail where the subject could not.
    async iterate(problem, options, steps) {
      const state = await solver.iterate!(
        problem,
        { maxInnerIterations: MODEL_ITERATIONS, ...options },
        steps,
      );
      const shown = Object.entries(state).filter(([name]) => vectors.length === 0 || vectors.includes(name));
      return Object.fromEntries(shown);
    },
  };
  const model = new Session(
    solverSubject(brief),
    { ...hello, conventions: undefined, fixed: undefined },
    limits,
  );
  model.vectors = vectors;
  return model;
}

function gapBetween(seen: Vectors, other: Vectors | undefined): number {
  const gaps = VECTORS.map((name) => (seen[name] ? distance(seen[name], other?.[name] ?? []) : 0));
  return Math.max(...gaps);
}

async function repeats(model: Session, { request, vectors, deviation }: Evidence): Promise<boolean> {
  const gap = gapBetween(vectors, await orNothing(model.vectorsFor(request)));
  return gap <= UNEXPLAINED_SHARE * Math.max(...Object.values(deviation));
}

async function reproduces(model: Session, { finding: { evidence = [] } }: Outcome): Promise<boolean> {
  for (const item of evidence) if (!(await repeats(model, item))) return false;
  return evidence.length > 0;
}

/** A request with other numbers throughout, which keeps the ties and signs that a fault may need. */
function freshRequest(session: Session, request: Question): Question {
  if (request.op === 'prox')
    return { ...request, point: scaled(1.17, request.point), step: 0.83 * request.step };
  const { problem, options } = request;
  const probe = { problem, penalty: options.penalty };
  const fresh = inUnits(session.hello, probe, { length: 1.25, slope: 1.375 }) ?? probe;
  return { ...request, problem: fresh.problem, options: { ...options, penalty: 1.07 * fresh.penalty } };
}

/** Whether the model foretells a reply that is wrong, to a request that the subject has not had. */
async function predicts(model: Session, session: Session, { finding }: Outcome): Promise<boolean> {
  const request = freshRequest(session, finding.evidence!.at(-1)!.request);
  const vectors = await orNothing(session.vectorsFor(request));
  const right = await orNothing(modelOf(textbookBackend('correct'), session).vectorsFor(request));
  if (!vectors || !right) return false;
  const error = gapBetween(vectors, right);
  return error > 0 && repeats(model, { request, vectors, deviation: { x: error } });
}

/** Whether the model fails a case that the subject passed. Running out of iterations here does not count. */
async function isContradicted(model: Session, passes: Outcome[]): Promise<boolean> {
  for (const { check } of passes) {
    const { verdict, message } = await runCheck(check, model);
    if (verdict === 'failed' && !message.startsWith('status "iteration-limit"')) return true;
  }
  return false;
}

/** Many faults give zeros or NaN, so those identify none. */
const isTelling = ({ check, finding: { evidence = [] } }: Outcome): boolean =>
  !check.large &&
  evidence.some(({ vectors }) =>
    Object.values(vectors).some((v) => v.every(Number.isFinite) && v.some(Boolean)),
  );

interface Suspect {
  fault: Fault;
  explained: Outcome[];
}

/** The candidates that give the numbers of this failure, and of the most others. */
async function suspectsFor(
  lead: Outcome,
  candidates: Fault[],
  outcomes: Outcome[],
  session: Session,
): Promise<Suspect[]> {
  const passes = outcomes.filter(
    ({ check, finding }) =>
      finding.verdict === 'passed' && !check.large && /^(steps|prox|status|answer\/[^/]*$)/.test(check.id),
  );
  const suspects: Suspect[] = [];
  for (const fault of candidates) {
    const model = modelOf(fault.build(), session);
    if (!(await reproduces(model, lead)) || !(await predicts(model, session, lead))) continue;
    if (await isContradicted(model, passes)) continue;
    const explained: Outcome[] = [];
    for (const failure of unexplained(outcomes))
      if (!failure.check.large && (await reproduces(model, failure))) explained.push(failure);
    suspects.push({ fault, explained });
  }
  const most = Math.max(...suspects.map(({ explained }) => explained.length));
  return suspects.filter(({ explained }) => explained.length === most);
}

function causeFrom(suspects: Suspect[]): Cause {
  return {
    id: suspects.map(({ fault }) => fault.id).join('|'),
    part: partOf(suspects[0].fault)!,
    text: `The solver ${suspects.map(({ fault }) => fault.symptom).join('; or it ')}.`,
  };
}

/** The fit of the steps may have found the fault that a prox alone shows. It has one id for all thresholds. */
function isSameCause(known: Diagnosis, id: string): boolean {
  return (
    id.split('|').includes(known.id!) || (known.id === 'z-step-threshold' && id.startsWith('threshold-'))
  );
}

/** Returns the causes that `known` lacks. If the numbers fit more than two faults, it names none. */
export async function seededCauses(
  outcomes: Outcome[],
  session: Session,
  known: Diagnosis[],
): Promise<Cause[]> {
  const causes: Cause[] = [];
  const searches: string[] = [];
  for (const lead of unexplained(outcomes).filter(isTelling)) {
    const family = `${familyOf(lead.check.id)} ${kindOf(lead)}`;
    const tried = searches.filter((earlier) => earlier === family).length;
    if (lead.finding.cause || tried >= SEARCHES.perFamily || searches.length >= SEARCHES.inAll) continue;
    const suspects = await suspectsFor(lead, MATCHED, outcomes, session);
    if (suspects.length === 0 || suspects.length > 2) {
      searches.push(family);
      continue;
    }
    const cause = causeFrom(suspects);
    const same = known.find((other) => isSameCause(other, cause.id));
    const found = explain(suspects[0].explained, { ...cause, ...same });
    if (!same) causes.push(...found);
  }
  return causes;
}

/**
 * Right steps on misread data fit no ADMM on the given data, so the steps blame no update for them.
 * Returns `known`, with such a diagnosis replaced by the misreading that gives the same numbers.
 */
export async function withMisreadData(
  outcomes: Outcome[],
  session: Session,
  known: Diagnosis[],
): Promise<Diagnosis[]> {
  const misreadings = MATCHED.filter((fault) => partOf(fault) === 'problem');
  const vague = known.filter(({ part }) => part === 'unknown');
  const putDownTo = (ids: (string | undefined)[]): Outcome[] =>
    outcomes.filter(({ finding }) => finding.cause && ids.includes(finding.cause.id));
  const causes: Cause[] = [];
  for (const kind of session.hello.problems) {
    const failures = putDownTo(vague.map(({ id }) => id)).filter((failure) => kindOf(failure) === kind);
    const lead = failures.find(isTelling);
    const suspects = lead ? await suspectsFor(lead, misreadings, outcomes, session) : [];
    if (suspects.length !== 1) continue;
    const [cause] = explain(failures, causeFrom(suspects));
    if (!causes.some(({ id }) => id === cause.id)) causes.push(cause);
  }
  if (causes.length === 0) return known;
  const isReplaced = (found: Diagnosis): boolean =>
    vague.includes(found) && putDownTo([found.id]).length === 0;
  return [...causes, ...known.filter((found) => !isReplaced(found))];
}
