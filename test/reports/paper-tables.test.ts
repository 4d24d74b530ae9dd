import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { toCsv } from '../../reports/csv.js';
import { paperConclusions } from '../../reports/paper/conclusions.js';
import { familyOf, INSTANCES, published } from '../../reports/paper/published.js';
import { paperTables } from '../../reports/paper/tables.js';
import { variantsOf } from '../../reports/paper/variants.js';

/** Results with exactly the published counts, but for the changes. */
function results(change = () => ({}), instances = INSTANCES) {
  const runs = instances.flatMap((instance) =>
    variantsOf(familyOf(instance)).map((variant) => ({
      instance,
      ...variant,
      verdict: 'certified',
      iterations: published(instance, variant.method, 'iterations'),
      innerIterations: published(instance, variant.method, 'innerIterations'),
      innerLimitHits: 0,
      ...change({ instance, ...variant }),
    })),
  );
  return { data: 'files', runs };
}
const verdicts = (of) => paperConclusions(of).map(({ verdict }) => verdict);

test('the published counts show what the paper says of them', () => {
  const [updates, work] = paperConclusions(results());
  expect(verdicts(results())).toEqual(['held', 'partly', 'held', 'partly']);
  expect(updates.evidence).toContain('lasso 6 of 6');
  // Table 4 has GS-RE ahead on 20 × 20 and 30 × 30.
  expect(work.evidence).toContain('transport 5 of 7');
});

test('a tie is not a win, and runs with the anchor reset do not decide a verdict', () => {
  const tied = results(({ anchor }) => (anchor === 'carried' ? { iterations: 9, innerIterations: 9 } : {}));
  expect(verdicts(tied)).toEqual(Array(4).fill('did not hold'));
  expect(paperConclusions(tied)[2].evidence).toContain(
    'lasso 0 of 6 (1); transport 0 of 7 (1); lasso with the anchor reset 6 of 6',
  );
});

test('only certified runs count', () => {
  const spoiled = results(({ method }) => (method === 'dqa-re' ? { verdict: 'unsolved' } : {}), ['brain']);
  expect(verdicts(spoiled)).toEqual(['not tested', 'not tested', 'not tested', 'held']);
});

test('the tables mark cut-off, unsolved and missing runs', () => {
  const marked = results(
    ({ method }) => ({ gs: { innerLimitHits: 2 }, dqa: { verdict: 'unsolved' } })[method],
  );
  const runs = marked.runs.filter((run) => run.instance !== '20x20' || run.method !== 'gs-re');
  const tables = paperTables({ ...marked, runs });
  expect(tables.map(({ rows }) => rows.length)).toEqual([6, 6, 7, 7]);
  expect(tables[3].rows[0]).toEqual([
    '20x20',
    '1,633 (1,633)',
    'not run',
    '5,565 (5,565)',
    '12,731† (12,731)',
    '39,951 UNSOLVED (39,951)',
  ]);
  expect(tables[3].note).toMatch(/†: an inner loop.*UNSOLVED: /);
  expect(paperTables(results())[3].note).not.toContain('†');
});

test('CSV keeps text as text and numbers as numbers', () => {
  const text = ['a,b', 'say "hi"', 'two\nlines', ' padded '];
  const formulas = ['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', '\r=1'];
  expect(parse(toCsv([text]))).toEqual([text]);
  expect(parse(toCsv([formulas]))).toEqual([formulas.map((cell) => `'${cell}`)]);
  expect(toCsv([[-1.5, true, null, undefined], ['a-b']])).toBe('-1.5,true,,\na-b\n');
});
