import { parse } from 'csv-parse/sync';
import { normalize } from '../build.js';
import { checkNonNegative, isRecord } from '../checks.js';
import { at, InputError, messageOf, show } from '../errors.js';
import { criticalNu } from '../scale.js';
import type { LassoProblem, Problem, Vector } from '../types.js';
import { validateProblem } from '../validate.js';
import { readText } from './files.js';
import { parseJson, readJson } from './json.js';

export interface ReadOptions {
  response?: string;
  normalize?: boolean;
  nu?: number;
  nuRatio?: number;
}

function lassoFromTable(text: string, options: ReadOptions): LassoProblem {
  let records: string[][];
  try {
    records = parse(text, { skip_empty_lines: true, trim: true });
  } catch (error) {
    throw new InputError('format', messageOf(error));
  }
  const [header = [], ...rows] = records;
  const response = header.indexOf(options.response ?? '');
  if (response < 0) throw new InputError('format', 'name the column that holds b with --response');
  if ((options.nu === undefined) === (options.nuRatio === undefined)) {
    throw new InputError('range', 'give one of --nu and --nu-ratio');
  }
  const numbers = rows.map((row, i) =>
    row.map((cell, j) => {
      if (cell !== '' && Number.isFinite(Number(cell))) return Number(cell);
      throw new InputError(
        'format',
        `row ${i + 2}, column ${show(header[j])}: ${show(cell)} is not a number`,
      );
    }),
  );
  const raw = { A: numbers.map((row) => row.toSpliced(response, 1)), b: numbers.map((row) => row[response]) };
  validateProblem({ kind: 'lasso', ...raw, nu: 0 });
  const { A, b } = options.normalize ? normalize(raw.A, raw.b) : raw;
  return {
    kind: 'lasso',
    A,
    b,
    nu: options.nu ?? checkNonNegative('--nu-ratio', options.nuRatio) * criticalNu(A, b),
  };
}

/** A problem in JSON, or lasso data as a table. */
export function readProblem(path: string, options: ReadOptions): { problem: Problem } {
  const text = readText(path);
  const json = text.trimStart().startsWith('{') ? (parseJson(path, text) as Problem) : undefined;
  return at(path, () => {
    const problem = json ?? lassoFromTable(text, options);
    validateProblem(problem);
    return { problem };
  });
}

/** A list of numbers, or a result with the list in `x`. */
export function readAnswer(path: string): Vector {
  const value = readJson(path);
  return (isRecord(value) ? value.x : value) as Vector;
}
