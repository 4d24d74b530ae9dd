// An answer in the user's own names and units.
import { InputError } from '../problem/errors.js';
import { type ProblemFile, routeNames } from '../problem/readers/problem-file.js';
import { isTransport } from '../problem/validate.js';
import { toCsv } from './csv.js';

/** For each entry of x, its feature, or its source and destination. */
export type Names = (string | [string, string])[];

/** Undefined where the file names nothing. */
export function namesOf(file: ProblemFile): Names | undefined {
  const { problem, features, sources, destinations } = file;
  return isTransport(problem) && (sources ?? destinations) ? routeNames(problem, file) : features;
}

export function unitsOf({ originalUnits }: ProblemFile): Float64Array {
  if (!originalUnits) throw new InputError('range', '--original-units needs --normalize');
  return originalUnits;
}

/** One row for each entry of x. `certify --answer` reads it back. */
export function answerCsv(x: unknown[], file: ProblemFile): string {
  const { problem, features } = file;
  const values = x.map((value) => ({ digits: String(value) }));
  if (isTransport(problem)) {
    const rows = routeNames(problem, file).map((route, e) => [...route, values[e]]);
    return toCsv([['source', 'destination', 'flow'], ...rows]);
  }
  return toCsv([['name', 'value'], ...values.map((value, j) => [features?.[j] ?? j, value])]);
}
