// Iterates against the reference's traces.
import type { Fixture, RequestOptions, Trace } from '../../fixtures/schema.js';
import { allowedError } from '../../fixtures/trace.js';
import { times } from '../../problem/lists.js';
import { formFor, type Hello, OPTIONAL_OPTIONS } from '../protocol.js';
import { iterateRequest, type Session, VECTORS, type Vectors } from '../session.js';
import {
  type Check,
  distance,
  type Evidence,
  findingFor,
  type Finding,
  finiteOrNull,
  short,
} from './check.js';

/** A failure is shown with at least this many steps, for the diagnosis and the plot. */
const SHOWN_STEPS = 8;

/** Options that the trace's method reads. The others need not be declared. */
function optionsRead({ method }: RequestOptions): string[] {
  return [
    ...(method === 'admm' ? [] : ['maxInnerIterations']),
    ...(method.endsWith('-re') ? ['sigma', 'anchor'] : []),
    ...(method.startsWith('dqa') ? ['tau'] : []),
  ];
}

/** The trace's options as this subject can take them, if it can. */
function optionsFor({ options }: Trace, hello: Hello): RequestOptions | undefined {
  if (!hello.methods.includes(options.method) || (options.start && !hello.warmStart)) return undefined;
  const undeclared = OPTIONAL_OPTIONS.filter((name) => name in options && !hello.options.includes(name));
  if (undeclared.some((name) => optionsRead(options).includes(name))) return undefined;
  const sent = Object.fromEntries(
    Object.entries(options).filter(([name]) => !(undeclared as string[]).includes(name)),
  ) as RequestOptions;
  // The form matters only to ADMM with ρ ≠ 1.
  if (
    options.relaxation !== 1 &&
    !(options.method === 'admm' ? hello.forms.includes(options.form) : hello.forms.length > 0)
  )
    return undefined;
  return { ...sent, form: formFor(hello, options.form) };
}

interface Compared extends Evidence {
  /** The error as a share of what is allowed, and the first vector in which it is above 1. */
  share: number;
  wrong?: keyof Vectors;
}

async function compareTrace(
  session: Session,
  fixture: Fixture,
  trace: Trace,
  options: RequestOptions,
): Promise<Finding> {
  const { length } = trace.steps;
  const allowed = (step: number): number =>
    Math.max(allowedError(trace, step), session.limits.stepTolerance * trace.scale);
  const seen = new Map<number, Compared>();

  async function compare(step: number): Promise<Compared> {
    if (seen.has(step)) return seen.get(step)!;
    const request = iterateRequest(fixture.problem, options, step);
    const vectors = await session.iterate(request);
    const compared: Compared = { request, vectors, deviation: {}, share: 0 };
    for (const name of VECTORS.filter((given) => vectors[given])) {
      const error = (compared.deviation[name] = distance(vectors[name]!, trace.steps[step - 1][name]));
      const share = error / (allowed(step) * (name === 'multiplier' ? options.penalty : 1));
      compared.share = Math.max(compared.share, share);
      if (!(share <= 1)) compared.wrong ??= name;
    }
    return seen.set(step, compared).get(step)!;
  }

  // An error is never forgotten at once, so a few steps, early and late, find it.
  let [first, worst] = [0, 0];
  for (const step of new Set(
    [1, 2, 3, 6, length >> 2, length >> 1, length].filter((k) => k >= 1 && k <= length).sort((a, b) => a - b),
  )) {
    const { wrong, share } = await compare(step);
    worst = Math.max(worst, share);
    if (wrong) {
      for (first = 1; !(await compare(first)).wrong;) first++;
      break;
    }
  }
  const tolerance = allowed(first || length) / trace.scale;
  if (first === 0)
    return {
      verdict: 'passed',
      message: `follows the reference for ${length} steps`,
      error: worst * tolerance,
      tolerance,
    };

  const { wrong, vectors, share, request } = seen.get(first)!;
  const errors = vectors[wrong!]!.map((value, i) => Math.abs(value - trace.steps[first - 1][wrong!][i]));
  const index = errors.findIndex((error) => Number.isNaN(error) || error === Math.max(...errors));
  const shown = times(Math.min(length, Math.max(SHOWN_STEPS, first + 2)), (k) => k + 1);
  const course = [];
  for (const step of shown) {
    const actual = (await compare(step)).vectors[wrong!]?.[index] ?? NaN;
    course.push({ step, expected: trace.steps[step - 1][wrong!][index], actual: finiteOrNull(actual) });
  }
  const { expected, actual } = course[first - 1];
  const setting = `c = ${options.penalty}, ρ = ${options.relaxation}`;
  return {
    verdict: 'failed',
    message: `first wrong at iteration ${first} (${setting}): ${wrong}[${index}] is ${actual ?? 'not finite'}, expected ${expected} ± ${short(allowed(first) * (wrong === 'multiplier' ? options.penalty : 1))}`,
    error: finiteOrNull(share * tolerance),
    tolerance,
    mismatch: { step: first, vector: wrong!, index, course },
    request,
    evidence: [first, shown.length].map((step) => seen.get(step)!),
  };
}

export function stepChecks(fixtures: Fixture[], hello: Hello): Check[] {
  const checks = fixtures.flatMap((fixture) =>
    fixture.traces.flatMap((trace) => {
      const options = optionsFor(trace, hello);
      if (!options) return [];
      const run: Check['run'] = async (session) =>
        // An error as large as the closest call of (5.6) may rightly end an inner loop one pass apart.
        options.method.endsWith('-re') && trace.margin < 100 * session.limits.stepTolerance
          ? { verdict: 'skipped', message: 'an inner test is too close to call at this step tolerance' }
          : compareTrace(session, fixture, trace, options);
      return [{ id: `steps/${fixture.id}/${trace.name}`, run, admm: options.method === 'admm' }];
    }),
  );
  return checks.sort((a, b) => Number(b.admm) - Number(a.admm));
}

/** Asks once for an iterate, to learn which vectors the subject shows and what it means by a lone x. */
export async function probeVectors(session: Session, fixtures: Fixture[]): Promise<void> {
  for (const fixture of fixtures.filter(({ traces }) => traces.length > 0)) {
    const trace = fixture.traces.find((candidate) => optionsFor(candidate, session.hello));
    if (!trace) return;
    try {
      const vectors = await session.iterate(
        iterateRequest(fixture.problem, optionsFor(trace, session.hello)!, 1),
      );
      const [{ x, z }] = trace.steps;
      session.loneXIsZ =
        Object.keys(vectors).join() === 'x' && distance(vectors.x!, z) < 1e-3 * distance(x, z);
      session.vectors = session.loneXIsZ ? ['z'] : Object.keys(vectors);
      return;
    } catch (error) {
      // The step checks will report it. Only a skip is worth another try.
      if (findingFor(error).verdict === 'failed') return;
    }
  }
}
