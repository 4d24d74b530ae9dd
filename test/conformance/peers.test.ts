import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, requirePython, scratch } from '../support/helpers.js';

const file = scratch();

test.for([
  ['scipy', 'scipy_linprog'],
  ['sklearn', 'sklearn_lasso'],
])('the gate passes %s', async ([module, adapter], context) => {
  const { code, json } = await cli([
    'check',
    '--json',
    '--',
    requirePython(context, module),
    `conformance/adapters/${adapter}.py`,
  ]);
  expect([code, json.summary.failed]).toEqual([0, 0]);
});

test('the gate fails scikit-learn when ν is not divided by the row count', async (context) => {
  const source = readFileSync('conformance/adapters/sklearn_lasso.py', 'utf8');
  const adapter = file('undivided.py', source.replace(' / A.shape[0]', ''));
  expect((await cli(['check', '--', requirePython(context, 'sklearn'), adapter])).code).toBe(1);
});
