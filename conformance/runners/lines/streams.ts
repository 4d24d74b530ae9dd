// Finds x, z and the multiplier among all that a solver assigns: the three streams that best follow an ADMM.
import { answerLength, dimensions, hasMatrix } from '../../../problem/classes/index.js';
import { fitsSinglePrecision } from '../../../problem/vectors.js';
import { type Update, UPDATES } from '../../updates.js';
import { stacked, type VECTORS } from '../../session.js';
import { fit } from '../../steps/fit.js';
import { type Numbers, PAPER } from '../../steps/hypothesis.js';
import type { Probe } from '../../steps/probes.js';
import { Run } from '../../steps/run.js';
import { knownShifts } from '../../steps/search.js';
import { type Assignment, ancestryOf, hasSameValues, originOf, siteOf } from './trace.js';

export type VectorName = (typeof VECTORS)[number];

/** How the runner recognises the assignments of one vector, on whichever branch they are made. */
export interface Stream {
  vector: VectorName;
  name: string;
  /** Missing for an attribute, which any method may set. */
  function?: string;
  /** Lines that set the same variable to something else, such as its start. */
  ignoredLines: number[];
}

export const VECTOR_OF: Record<Update, VectorName> = {
  'x-step': 'x',
  'z-step': 'z',
  multiplier: 'multiplier',
};

/** The assignments of one line to one variable. */
type Site = Assignment[];
type Triple = Record<Update, Site>;

/** The first iteration of a run from zero shows little, so the two after it are judged. */
const ITERATIONS = 4;
/** The search is cubic in the number of sites, so the outermost are tried. */
const MOST_SITES = 12;
/** The error allowed while the updates are told apart. Any more, and in a run that diverges all vectors look alike. */
const ROUNDING = { double: 1e-11, single: 1e-5 };

const EXTREME = 100;

function sitesOf(trace: Assignment[], lengths: number[]): Site[] {
  const bySite = new Map<string, Site>();
  for (const event of trace) {
    if (event.kind !== 'assignment' || !lengths.includes(event.values?.length ?? 0)) continue;
    bySite.set(siteOf(event), [...(bySite.get(siteOf(event)) ?? []), event]);
  }
  return [...bySite.values()]
    .filter((site) => site.length >= ITERATIONS)
    .map((site) => site.slice(0, ITERATIONS));
}

const isConstant = (site: Site): boolean =>
  /=\s*[\w.(]*\b(zeros|ones)/.test(site[0].source) && site.every((event) => hasSameValues(event, site[0]));

/** Leaves out residuals and records, which feed nothing, and keeps the outermost name of each value. */
function candidatesIn(trace: Assignment[], lengths: number[]): Site[] {
  // A helper's constant, such as a vector of zeros, is no iterate.
  const sites = sitesOf(trace, lengths).filter((site) => !isConstant(site));
  const feedsItself = (site: Site): boolean =>
    ancestryOf(site[ITERATIONS - 1]).some((event) => event === site[0] || event === site[1]);
  const origins = (site: Site): string =>
    site
      .slice(1)
      .map((event) => siteOf(originOf(event)))
      .join();
  const byOrigin = new Map<string, Site[]>();
  for (const site of sites) byOrigin.set(origins(site), [...(byOrigin.get(origins(site)) ?? []), site]);
  const lag = (site: Site): number => site[1].time - originOf(site[1]).time;
  const distinct = [...byOrigin.values()]
    .filter((copies) => copies.some(feedsItself))
    .map((copies) => {
      // A copy such as z_old is made an iteration late, so its first value comes from elsewhere.
      const timely = copies.filter((site) => siteOf(originOf(site[0])) === siteOf(originOf(site[1])));
      return (timely.length > 0 ? timely : copies).sort(
        (a, b) => a[0].depth - b[0].depth || lag(a) - lag(b),
      )[0];
    });
  return distinct.sort((a, b) => a[0].depth - b[0].depth).slice(0, MOST_SITES);
}

const computedAt = (event: Assignment): number => originOf(event).time;

/** The order of the updates, if the three take turns. */
function orderOf(triple: Triple): Update[] | undefined {
  const order = UPDATES.toSorted((a, b) => computedAt(triple[a][1]) - computedAt(triple[b][1]));
  const times = [1, 2, 3].flatMap((k) => order.map((update) => computedAt(triple[update][k])));
  return times.every((time, i) => i === 0 || time > times[i - 1]) ? order : undefined;
}

interface Candidate {
  triple: Triple;
  order: Update[];
}

class Scorer {
  private readonly template: Run;

  constructor(probe: Probe, sites: Site[]) {
    const isSingle = sites.some(
      (site) =>
        site.every(({ values }) => fitsSinglePrecision(values!)) &&
        site[1].values!.some((entry) => !Number.isInteger(entry)),
    );
    this.template = new Run({
      ...probe,
      states: [],
      stopped: false,
      floor: isSingle ? ROUNDING.single : ROUNDING.double,
    });
  }

  /** At an extreme penalty a minimisation is a mere sum, and any three vectors that add up would pass. */
  private isProper(numbers?: Numbers): boolean {
    const isModerate = (ratio: number): boolean => Math.abs(ratio) > 1 / EXTREME && Math.abs(ratio) < EXTREME;
    const given = this.template.recording.options.penalty;
    return (
      numbers !== undefined &&
      [numbers.penalties[0] / given, numbers.units, numbers.relaxation].every(isModerate)
    );
  }

  /** In how many of two iterations this update has the form of an ADMM's, with any penalty and scaling. */
  passes({ triple, order }: Candidate, update: Update): number {
    const stateAt = (k: number): Record<string, number[]> =>
      Object.fromEntries(
        UPDATES.map((other) => [VECTOR_OF[other], stacked(this.template.problem, triple[other][k].values!)]),
      );
    const excused = UPDATES.filter((other) => other !== update);
    const views = knownShifts(this.template).flatMap((zShift) =>
      (zShift ? ([1, -1] as const) : ([1] as const)).map((zSign) => ({ zShift, zSign })),
    );
    const passesAt = (k: number): boolean => {
      // A relaxed multiplier update at the top of the loop reads two iterations back.
      const before = order[0] === 'multiplier' ? [k - 2, k - 1] : [k - 1];
      const run = this.template.showing([...before, k].map(stateAt));
      const base = {
        ...PAPER,
        order,
        start: 'own',
        penalty: 'constant',
        relaxation: 'operator',
        excused,
      } as const;
      return views.some((view) => this.isProper(fit(run, { ...base, ...view }, { relaxation: 1 })));
    };
    return [2, 3].filter(passesAt).length;
  }
}

/** Whether the multiplier is made of its own previous value and of the other two, with no minimisation between. */
function accumulates({ triple }: Candidate): boolean {
  const others = new Set([...triple['x-step'], ...triple['z-step']].map(originOf));
  const [, , earlier, latest] = triple.multiplier.map(originOf);
  return ancestryOf(latest, (event) => others.has(event) || event === earlier).includes(earlier);
}

/** Breaks ties: the multiplier is usually updated last, and each vector is the end of its own computation. */
function usualness(candidate: Candidate): number {
  const { triple, order } = candidate;
  const lateness = UPDATES.reduce((sum, update) => sum + triple[update][1].time, 0);
  return 2 * Number(order[2] === 'multiplier') + Number(accumulates(candidate)) + lateness * 1e-6;
}

function bestTriple(sites: Site[], probe: Probe): Candidate | undefined {
  const { n, m } = dimensions(probe.problem);
  const ofLength = (length: number): Site[] => sites.filter(([first]) => first.values!.length === length);
  const triples = ofLength(n).flatMap((x) =>
    [
      ...new Set([
        ...ofLength(m),
        ...(hasMatrix(probe.problem) ? [] : ofLength(answerLength(probe.problem))),
      ]),
    ].flatMap((z) => ofLength(m).map((multiplier): Triple => ({ 'x-step': x, 'z-step': z, multiplier }))),
  );
  const candidates = triples.flatMap((triple) => {
    const order = orderOf(triple);
    return order ? [{ triple, order }] : [];
  });
  candidates.sort((a, b) => usualness(b) - usualness(a));
  const scorer = new Scorer(probe, sites);
  let best: Candidate | undefined;
  let bestScore = 2;
  for (const candidate of candidates) {
    // This outweighs a multiplier update that merely adds up, as any sum of two vectors does.
    let score = accumulates(candidate) ? 1 : 0;
    // An update scores at most 2, so most candidates are out after one or two.
    for (const [tried, update] of (['multiplier', 'z-step', 'x-step'] as const).entries()) {
      if (score + 2 * (3 - tried) > bestScore) score += scorer.passes(candidate, update);
    }
    if (score <= bestScore) continue;
    best = candidate;
    bestScore = score;
  }
  if (!best || scorer.passes(best, 'x-step') > 0) return best;
  // A wrongly relaxed x fits the other two updates better than x itself does.
  const { triple } = best;
  const keepsOthers = (other: Candidate): boolean =>
    other.triple['z-step'] === triple['z-step'] && other.triple.multiplier === triple.multiplier;
  return candidates.find((other) => keepsOthers(other) && scorer.passes(other, 'x-step') === 2) ?? best;
}

function streamOf(trace: Assignment[], update: Update, [first]: Site): Stream {
  const isAttribute = first.name.includes('.');
  const others = trace.filter(
    (event) =>
      event.kind === 'assignment' &&
      event.name === first.name &&
      event.line !== first.line &&
      (isAttribute || event.function === first.function),
  );
  return {
    vector: VECTOR_OF[update],
    name: first.name,
    ...(!isAttribute && { function: first.function }),
    ignoredLines: [...new Set(others.map(({ line }) => line))],
  };
}

/** The three streams in the order in which an iteration assigns them, or undefined if no three look like an ADMM. */
export function findStreams(trace: Assignment[], probe: Probe): Stream[] | undefined {
  const { n, m } = dimensions(probe.problem);
  const best = bestTriple(candidatesIn(trace, [n, m, answerLength(probe.problem)]), probe);
  if (!best) return undefined;
  const { triple } = best;
  const assigned = UPDATES.toSorted((a, b) => triple[a][1].time - triple[b][1].time);
  return assigned.map((update) => streamOf(trace, update, triple[update]));
}

export type Iteration = Record<VectorName, Assignment>;

/** The assignments that the runner would report for each iteration. */
export function iterationsIn(trace: Assignment[], streams: Stream[]): Iteration[] {
  const iterations: Iteration[] = [];
  let latest: Partial<Iteration> = {};
  for (const event of trace.filter(({ kind, values }) => kind === 'assignment' && values)) {
    for (const stream of streams) {
      const isVariable = stream.name === event.name && (stream.function ?? event.function) === event.function;
      if (!isVariable || stream.ignoredLines.includes(event.line)) continue;
      latest[stream.vector] = event;
      if (stream !== streams.at(-1) || Object.keys(latest).length < streams.length) continue;
      iterations.push(latest as Iteration);
      latest = {};
    }
  }
  return iterations;
}

/** Where an update stands: the line that names its result, unless that line takes the results of several. */
export function placeOfUpdate(iteration: Iteration, vector: VectorName): Assignment {
  const event = iteration[vector];
  const isShared = Object.values(iteration).some(
    (other) => other !== event && other.line === event.line && other.file === event.file,
  );
  return (isShared && event.copied) || event;
}
