import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, FULL, requirePython, requireTool, scratch } from '../support/helpers.js';

const file = scratch();
const EVERYTHING = FULL || Boolean(process.env.ADMM_VERIFY_REQUIRE_TOOLS);

const python = (module) => (context) => requirePython(context, module);
const rscript = (context) =>
  requireTool(
    context,
    'R with glmnet and jsonlite',
    ['Rscript'],
    ['-e', 'find.package(c("glmnet", "jsonlite"))'],
  );
const baseline = (name) => `conformance/baselines/${name}.json`;
const knownFailures = (name) => Object.keys(JSON.parse(readFileSync(baseline(name), 'utf8')).failures).sort();
const reproduce = (program, script) =>
  execFileSync(program, [`test/conformance/reproductions/${script}`], { encoding: 'utf8' }).trim();

test.for([
  ['scipy', 'scipy_linprog.py', python('scipy')],
  ['sklearn', 'sklearn_lasso.py', python('sklearn')],
  ['pot', 'pot_emd.py', python('ot')],
  ['glmnet', 'glmnet_lasso.R', rscript],
  ['highs', 'highs_lp.mjs', () => process.execPath],
])('%s fails just where its baseline says', async ([name, adapter, interpreter], context) => {
  const { code, json } = await cli([
    ...['check', '--json', '--no-save', '--baseline', baseline(name)],
    // Every day: the known failures on fixtures, odd shapes, huge numbers and statuses.
    ...(EVERYTHING
      ? []
      : [
          '--filter',
          [
            ...knownFailures(name).filter((id) => id.startsWith('answer/')),
            'shape',
            'huge-cost',
            'status/',
          ].join('|'),
        ]),
    ...['--', interpreter(context), `conformance/adapters/${adapter}`],
  ]);
  expect(json.baseline.changes).toEqual([]);
  expect(json.summary.passed).toBeGreaterThan(EVERYTHING ? 40 : 5);
  expect(code).toBe(0);
});

test.for(['scipy', 'sklearn', 'highs'])('%s has no known failure', (name) => {
  expect(knownFailures(name)).toEqual([]);
});

test("POT's failure shows without the gate", (context) => {
  expect(knownFailures('pot')).toEqual(['answer/transport-huge-cost-last-edge']);
  expect(reproduce(requirePython(context, 'ot'), 'pot_huge_cost.py')).toBe(
    'warning None; cost 8.82, but 7.96 is feasible',
  );
});

test("each of glmnet's failures shows without the gate", (context) => {
  const lines = reproduce(rscript(context), 'glmnet_constants.R').split('\n');
  expect(lines.map((line) => line.split(':')[0]).sort()).toEqual(knownFailures('glmnet'));
  for (const line of lines) {
    const [, found, possible] = /objective (\S+), but (\S+) is possible/.exec(line) ?? [];
    if (found) expect(Number(found), line).toBeGreaterThan(1.5 * Number(possible));
    else expect(line).toMatch(/All used predictors have zero variance|y is constant/);
  }
});

test('the gate fails scikit-learn when ν is not divided by the row count', async (context) => {
  const source = readFileSync('conformance/adapters/sklearn_lasso.py', 'utf8');
  const adapter = file('undivided.py', source.replace(' / A.shape[0]', ''));
  const { code } = await cli([
    'check',
    '--no-save',
    '--bail',
    '--',
    requirePython(context, 'sklearn'),
    adapter,
  ]);
  expect(code).toBe(1);
});
