// Names, units, output files, standard input and limits, through the command.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../problem/limits.js';
import { solve } from '../../reference/index.js';
import { npy } from '../support/files.js';
import { BIN, cli, expectClose, LASSO, scratch } from '../support/helpers.js';

const file = scratch();
// Orthogonal columns of norms 2 and 5, and ‖b‖ = 5. So x is the shrunk Aᵀb over the squared norms.
const TABLE = 'y,=cmd(),"a, ""b"""\n3,2,0\n-4,0,5\n';
const NAMES = ['=cmd()', 'a, "b"'];
const lasso = [file('t.csv', TABLE), '--response', 'y', '--nu', '0.1'];
const tableau = file('tableau.csv', ',A,@B,supply\nP,1,2,2\nQ,,1,1\ndemand,1,2,\n');

test('results carry the names of the file', async () => {
  expect((await cli(['solve', ...lasso, '--json'])).json.names).toEqual(NAMES);
  expect((await cli(['certify', tableau])).out).toContain('Q → @B = 1');
  expect((await cli(['certify', tableau, '--json'])).json.names).toEqual([
    ['P', 'A'],
    ['P', '@B'],
    ['Q', '@B'],
  ]);
});

test('a name cannot send control codes to the terminal', async () => {
  const { out } = await cli([
    'solve',
    file('escape.csv', 'y,a\x1b[2J\n3,1\n'),
    '--response',
    'y',
    '--nu',
    '1',
  ]);
  expect(out).toContain('a [2J = ');
});

describe.each([
  ['certify'],
  ['solve', '--tolerance', '1e-12'],
  ['solve', '--tolerance', '1e-12', '--backend', 'reference'],
])('%s %#', (...command) => {
  test('writes CSV in which names stay text and numbers stay numbers', async () => {
    const { out, err } = await cli([...command, ...lasso, '--output', '-']);
    const rows = parse(out, { columns: true });
    expect(rows.map(({ name }) => name)).toEqual(["'=cmd()", NAMES[1]]);
    // The error in x is at most the tolerance, since AᵀA ≥ I.
    expectClose(
      rows.map(({ value }) => value),
      [5.9 / 4, -19.9 / 25],
      1e-12,
    );
    expect(err).toContain('nonzeros');
  });

  test('undoes --normalize on request', async () => {
    const { json } = await cli([...command, ...lasso, '--normalize', '--original-units', '--json']);
    // Normalised, x is (0.6 − 0.1, −0.8 + 0.1). The factors ‖b‖/‖aⱼ‖ are 2.5 and 1.
    expectClose(json.x, [1.25, -0.7], 2.5e-12);
    expect(json.units).toBe('original');
  });
});

test.each([
  ['x.csv', lasso],
  ['x.json', lasso],
  ['original.csv', [...lasso, '--normalize', '--original-units']],
  ['plan.csv', [tableau]],
])('certify judges the %s that solve wrote', async (name, problem) => {
  await cli(['solve', ...problem, '--output', file(name)]);
  expect((await cli(['certify', ...problem, '--answer', file(name), '--json'])).json.answer.passed).toBe(
    true,
  );
});

test.each([
  [',@B,A\nQ,1,\nP,1,1\n', 0],
  ['flow,to,from\n1,@B,Q\n1,A,P\n1,@B,P\n', 0],
  [
    npy([
      [1, 1],
      [0, 1],
    ]),
    0,
  ],
  ['1\n1\n1\n', 0],
  ['1\n1\n0.5\n', 1],
  ['0,2\n1,0\n', 2],
  ['from,to,flow\nQ,A,1\n', 2],
])('a plan may be a matrix, a list of routes or a vector: %#', async (plan, code) => {
  expect((await cli(['certify', tableau, '--answer', file('plan', plan)])).code).toBe(code);
});

test('a result in JSON is matched by its names, and in the units that it states', async () => {
  await cli(['solve', ...lasso, '--normalize', '--original-units', '--output', file('r.json')]);
  const swapped = file('swapped.csv', 'y,"a, ""b""",=cmd()\n3,0,2\n-4,5,0\n');
  expect(
    (await cli(['certify', swapped, ...lasso.slice(1), '--normalize', '--answer', file('r.json')])).code,
  ).toBe(0);
});

test('a closed pipe changes neither the exit code nor the files', () => {
  const args = [BIN, 'solve', ...lasso, '--max-iterations', '1', '--plot', file('plot.html')];
  const { status } = spawnSync('bash', ['-c', 'set -o pipefail; node "$@" | true', 'bash', ...args]);
  expect([status, readFileSync(file('plot.html'), 'utf8')]).toEqual([
    1,
    expect.stringContaining('iteration-limit'),
  ]);
});

test('standard input is read, gzipped or not', () => {
  for (const input of [TABLE, gzipSync(TABLE)]) {
    const { stdout } = spawnSync('node', [BIN, 'certify', '-', ...lasso.slice(1), '--json'], { input });
    expect(JSON.parse(stdout).names).toEqual(NAMES);
  }
});

test('fixtures add takes a table', async () => {
  const dir = file('fixtures');
  const { json } = await cli(['fixtures', 'add', ...lasso, '--dir', dir, '--json']);
  expect(JSON.parse(readFileSync(json.path, 'utf8')).problem.A.flat()).toEqual([2, 0, 0, 5]);
  expect(readdirSync(dir)).toEqual(['t.json']);
});

test('a result that cannot be written is still printed', async () => {
  const { code, out, err } = await cli(['solve', ...lasso, '--output', `${lasso[0]}/x.csv`]);
  expect([code, out, err]).toEqual([
    2,
    expect.stringContaining('solved'),
    expect.stringContaining('cannot write'),
  ]);
});

test.each([
  [['solve', ...lasso, '--output', lasso[0]], 'is an input'],
  [['check', '--junit', lasso[0], '--', 'node', lasso[0]], 'is an input'],
  [['fixtures', 'add', file('own.json', LASSO), '--dir', file(), '--force'], 'is an input'],
  [['solve', ...lasso, '--original-units'], 'needs --normalize'],
  [['solve', ...lasso, '--json', '--output', '-'], 'choose one'],
  [['certify', '-', '--answer', '-'], 'only one file'],
])('flags in conflict are refused: %#', async (args, text) => {
  expect(await cli(args)).toMatchObject({ code: 2, out: '', err: expect.stringContaining(text) });
  expect(readFileSync(lasso[0], 'utf8')).toBe(TABLE);
});

describe('limits', () => {
  function sparseFile() {
    truncateSync(file('huge', ''), LIMITS.fileBytes + 1);
    return file('huge');
  }
  const bomb = () => file('bomb', Buffer.concat(Array(401).fill(gzipSync(Buffer.alloc(2 ** 20, '1,')))));
  const announced = (size) => file('mtx', `%%MatrixMarket matrix coordinate real general\n${size} 0\n`);

  test.each([
    ['file size', sparseFile, 'larger than the limit of 400 MiB'],
    ['decompressed size', bomb, '400 MiB once decompressed'],
    ['cells', () => announced('100000 100000'), 'cells is 10,000,000,000; the limit is 50,000,000'],
    ['rows', () => announced('3000000 2'), 'rows is 3,000,000'],
    ['columns', () => file('wide', '1,'.repeat(2_100_000)), /wide: .*columns is over the limit of 2,000,000/],
    ['JSON lists', () => file('deep.json', '['.repeat(3_100_000)), 'the limit is 3,000,000'],
  ])('on %s', async (_, make, text) => {
    const { code, err } = await cli(['solve', make(), '--response', '1', '--nu', '1']);
    expect([code, err]).toEqual([2, expect.stringMatching(text)]);
  });

  test('on the reference back end', () => {
    expect(() => solve(LASSO, { precision: 1001 })).toThrow('from 20 to 1000');
    const wide = { ...LASSO, A: [new Float64Array(80_000), new Float64Array(80_000)] };
    expect(() => solve(wide, { precision: 1000 })).toThrow('is 160,000; the limit is 150,000');
  });

  test('a reference run that could take hours is announced, and a short one is not', async () => {
    // Here ν is so large that the start is the optimum, so the run ends at once.
    const wide = file('wide.json', { kind: 'lasso', A: [Array(2000).fill(1)], b: [1], nu: 2 });
    const run = (...flags) => cli(['solve', wide, '--backend', 'reference', ...flags]);
    expect((await run('--method', 'dqa')).err).toMatch(/warning: this reference run may take \d+ hours/);
    expect((await run()).err).toBe('');
  });
});
