import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { judgeRun, planRuns } from '../../reports/paper/experiment.js';
import { loadInstances } from '../../reports/paper/instances.js';
import { runAll } from '../../reports/paper/pool.js';
import { readPaperResults } from '../../reports/paper/results.js';
import { runTask } from '../../reports/paper/task.js';
import { cli, scratch } from '../support/helpers.js';

const file = scratch();
const TABLE = 'y,g1,g2,g3\n0,1,0.5,-1\n1,-2,1,0.25\n1,0.5,3,1\n';
const QUICK = ['--instances', 'colon', '--methods', 'admm'];
const paper = (out, ...args) => cli(['paper', '--jobs', '1', '--out', file(out), ...args]);

function folder(name, files) {
  mkdirSync(file(name));
  for (const [entry, content] of Object.entries(files)) file(`${name}/${entry}`, content);
  return file(name);
}
const DATA = folder('data', { 'colon.csv': TABLE, 'brain.csv.gz': gzipSync(TABLE) });

describe('the paper command', () => {
  test('runs every variant, longest first, and prints the published figures beside them', async () => {
    const { code, out, err } = await paper('all.json', '--data', DATA, '--instances', 'colon');
    expect(code).toBe(0);
    expect(out).toMatch(/Instance +ADMM +GS-RE +GS-RE reset +DQA-RE +DQA-RE reset +GS +DQA\n/);
    expect(out).toMatch(/colon +[\d,]+ \(1,889\) +[\d,]+ \(3,911\)/);
    expect(out.replaceAll('\n', ' ')).toContain("colon is 3 × 3, not the paper's 62 × 2000.");
    expect(out).toContain('7 of 7 answers are certified');
    expect(err).toMatch(/\[1\/7\] colon DQA: certified[^]*\[7\/7\] colon ADMM/);
  });

  test('workers give the counts that one thread gives', async () => {
    const args = ['--data', DATA, '--instances', 'brain', '--instances', '20x20', '--methods', 'ADMM, gs-re'];
    const counts = async (jobs) =>
      (await paper(`jobs${jobs}.json`, ...args, '--jobs', jobs, '--json')).json.runs.map((run) => [
        run.instance,
        run.verdict,
        run.innerIterations,
      ]);
    const alone = await counts('1');
    expect(alone.map(([instance]) => instance)).toEqual(['brain', 'brain', 'brain', '20x20', '20x20']);
    expect(await counts('2')).toEqual(alone);
  });

  test('stand-ins and files are labelled, never mix, and keep each other’s runs', async () => {
    const generated = await paper('both.json', '--instances', 'colon,20x20', '--methods', 'admm');
    expect(generated.out).toContain('Table 1. Lasso, multiplier updates (generated stand-ins)');
    expect(generated.out).toMatch(/never the paper's\sown/);
    const real = await paper('both.json', '--data', DATA, '--instances', 'brain', '--methods', 'admm');
    expect(real.out).not.toMatch(/stand-in|Table 3/);
    const { data, runs, shelved } = readPaperResults(file('both.json'));
    const names = (list) => list.map((run) => run.instance).sort();
    expect([data, names(runs), names(shelved)]).toEqual(['files', ['20x20', 'brain'], ['colon']]);
    await paper('both.json', '--instances', '20x20', '--methods', 'admm');
    expect(readPaperResults(file('both.json')).data).toBe('files');
    expect((await paper('both.json', ...QUICK)).err).toContain('0 to run, 1 already done');
  });

  test('resumes, unless the data changed or --fresh is given', async () => {
    const start = async (...args) => (await paper('resume.json', ...QUICK, ...args)).err.split('.')[0];
    expect(await start('--data', DATA)).toBe('1 to run, 0 already done');
    expect(await start('--data', DATA, '--methods', 'gs-re')).toBe('2 to run, 1 already done');
    expect(await start('--data', DATA, '--fresh')).toBe('1 to run, 0 already done');
    expect(readPaperResults(file('resume.json')).runs).toHaveLength(3);
    const other = folder('other', { 'colon.csv': TABLE.replace('0.25', '0.26') });
    expect(await start('--data', other)).toBe('1 to run, 0 already done');
    expect(readPaperResults(file('resume.json')).runs).toHaveLength(1);
  });

  test('a run that is not certified is marked, and exits 1', async () => {
    await paper('wrong.json', '--data', DATA, ...QUICK);
    const saved = readPaperResults(file('wrong.json'));
    file('wrong.json', { ...saved, runs: [{ ...saved.runs[0], verdict: 'wrong', error: null }] });
    const { code, out } = await paper('wrong.json', '--data', DATA, ...QUICK);
    expect(code).toBe(1);
    expect(out).toContain(' WRONG (1,889)');
    expect(out).toContain('colon ADMM is wrong: status solved, relative error not finite.');
  });

  test('prints Markdown and CSV', async () => {
    const print = async (format) =>
      (await paper('formats.json', '--data', DATA, ...QUICK, '--format', format)).out;
    expect(await print('markdown')).toMatch(
      /^## Table 1.*\n\n\| Instance \| +ADMM \|\n\| -+ \| -+: \|\n\| colon/,
    );
    expect(parse(await print('csv'), { columns: true })).toMatchObject([
      { instance: 'colon', data: 'files', method: 'admm', publishedIterations: '1889', verdict: 'certified' },
    ]);
  });

  test('redraws its progress on a terminal', async () => {
    const args = ['paper', '--jobs', '1', '--out', file('tty.json'), '--data', DATA, ...QUICK];
    const { err } = await cli(args, { interactive: true });
    expect(err).toContain('\r\x1b[K[1/1] colon ADMM');
    expect(err.endsWith('\r\x1b[K')).toBe(true);
  });

  const colon = (name, content) => ['--instances', 'colon', '--data', folder(name, { 'colon.csv': content })];
  test.each([
    [['--methods', 'admm,newton'], 'one of admm, gs-re, dqa-re, gs, dqa, got "newton"'],
    [['--instances', ''], '--instances must be one of brain'],
    [['--jobs', '0'], '--jobs must be a whole number'],
    [['--json', '--format', 'csv'], 'cannot be used with'],
    [['--data', DATA], 'cannot find leukemia.csv.gz or leukemia.csv'],
    [colon('cell', 'y,g1\n1,NA\n'), '"NA" is a missing value'],
    [colon('header', 'a,b\n1,2\n'), 'a column named y'],
  ])('refuses bad input before any run (%#)', async (args, message) => {
    const { code, err } = await paper('never.json', ...args);
    expect(err).toContain(message);
    expect([code, existsSync(file('never.json'))]).toEqual([2, false]);
  });

  test.each(['{"format":1,"runs":[', '{"name":"mine"}', '{"format":1,"cases":[]}', '{"format":2}'])(
    'leaves the file %s as it is, even with --fresh',
    async (content) => {
      file('foreign.json', content);
      const { code, err } = await paper('foreign.json', '--data', DATA, ...QUICK, '--fresh');
      expect(err).toContain('name another file with --out');
      expect([code, readFileSync(file('foreign.json'), 'utf8')]).toEqual([2, content]);
    },
  );
});

describe('one run', () => {
  const [admm, relative] = planRuns(loadInstances(['colon'], DATA)[0]);

  test('is given up once its passes are spent', () => {
    const result = runTask({ ...relative, settings: { ...relative.settings, maxPasses: 5 } });
    expect(result.iterations).toBeLessThanOrEqual(5);
    expect(judgeRun(relative, result)).toMatchObject({ status: 'iteration-limit', verdict: 'unsolved' });
  });

  test('is judged by its answer, not its status', () => {
    const result = runTask(admm);
    expect(judgeRun(admm, result).verdict).toBe('certified');
    expect(judgeRun(admm, { ...result, x: result.x.map((t) => t + 0.01) }).verdict).toBe('wrong');
    expect(judgeRun(admm, { ...result, x: [NaN, 0, 0] })).toMatchObject({ verdict: 'wrong', error: null });
  });

  test('that throws in a worker ends the experiment with its message', async () => {
    const broken = { ...admm, settings: { ...admm.settings, options: { penalty: -1 } } };
    await expect(runAll([broken], 2, () => {})).rejects.toThrow('penalty');
  });
});
