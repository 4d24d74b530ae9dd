// Which checks a subject gets, and in what order.
import { loadFixtures } from '../fixtures/load.js';
import type { Fixture } from '../fixtures/schema.js';
import { InputError } from '../problem/errors.js';
import { answerChecks } from './checks/answers.js';
import type { Check } from './checks/check.js';
import { lawChecks } from './checks/laws.js';
import { proxChecks } from './checks/proxes.js';
import { repeatChecks } from './checks/repeats.js';
import { statusChecks } from './checks/statuses.js';
import { stepChecks } from './checks/steps.js';
import type { Hello } from './protocol.js';

export interface Selection {
  /** Run only cases whose id contains one of these. `*` stands for any text, and `|` separates choices. */
  filter?: string | string[];
  /** Include the paper's full-size instances. */
  full?: boolean;
  /** [i, n]: run every n-th case, starting with the i-th. */
  shard?: [number, number];
}

let corpus: Fixture[] | undefined;

/** The shipped fixtures and those in the user's folders, smallest first. */
export function allFixtures(folders: string[] = []): Fixture[] {
  const fixtures = new Map((corpus ??= loadFixtures()).map((fixture) => [fixture.id, fixture]));
  for (const folder of folders) {
    const found = loadFixtures(folder);
    if (found.length === 0)
      throw new InputError('io', `${folder} holds no fixtures; make one with "admm-verify fixtures add"`);
    for (const fixture of found) {
      if (fixtures.has(fixture.id))
        throw new InputError('format', `${folder}: the id ${fixture.id} is taken by another fixture`);
      fixtures.set(fixture.id, fixture);
    }
  }
  const size = ({ optimum }: Fixture): number => optimum.x.length * optimum.dual.length;
  return [...fixtures.values()].sort((a, b) => size(a) - size(b));
}

/** Checks that locate a fault best come first. */
export function planChecks(hello: Hello, fixtures: Fixture[]): Check[] {
  const usable = fixtures.filter(({ kind }) => hello.problems.includes(kind));
  const when = (op: Hello['ops'][number], checks: () => Check[]): Check[] =>
    hello.ops.includes(op) ? checks() : [];
  return [
    ...when('iterate', () => stepChecks(usable, hello)),
    ...when('prox', () => proxChecks(hello)),
    ...repeatChecks(usable, hello),
    ...when('solve', () => [...answerChecks(usable, hello), ...statusChecks(usable, hello)]),
    ...lawChecks(hello),
  ];
}

function contains(id: string, pattern: string): boolean {
  let from = 0;
  return pattern.split('*').every((piece) => {
    const found = id.indexOf(piece, from);
    from = found + piece.length;
    return found >= 0;
  });
}

export function matchesFilter(id: string, filter: Selection['filter'] = []): boolean {
  const patterns = [filter].flat().flatMap((text) => text.split('|'));
  return patterns.length === 0 || patterns.some((pattern) => contains(id, pattern));
}

export function selectChecks(
  checks: Check[],
  { filter = [], full, shard: [index, count] = [1, 1] }: Selection,
): Check[] {
  const withLarge = full || [filter].flat().some((text) => text.includes('paper'));
  return checks
    .filter(({ id, large }) => (withLarge || !large) && matchesFilter(id, filter))
    .filter((_, k) => k % count === index - 1);
}
