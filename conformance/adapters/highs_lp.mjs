// The npm package highs (HiGHS in WebAssembly) on transport problems, as an admm-verify adapter.
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import loadHighs from 'highs';

const highs = await loadHighs();
const { version } = JSON.parse(
  readFileSync(new URL('../package.json', import.meta.resolve('highs')), 'utf8'),
);
const HELLO = {
  protocol: 1,
  name: 'highs',
  version,
  problems: ['transport', 'sparse-transport'],
  ops: ['solve'],
};
const STATUS = { Optimal: 'solved', Infeasible: 'infeasible', 'Iteration limit reached': 'iteration-limit' };

function solve({ supply, demand, cost, edges = cost.flatMap((row, i) => row.map((c, j) => [i, j, c])) }) {
  const balances = (masses, end) =>
    masses.map((mass, node) => {
      const terms = edges.flatMap((edge, e) => (edge[end] === node ? [`x${e}`] : []));
      return `${terms.join(' + ') || '0 x0'} = ${mass}`;
    });
  const objective = edges.map(([, , c], e) => `${c < 0 ? '-' : '+'} ${Math.abs(c)} x${e}`);
  // In the LP file format, variables are nonnegative unless it says otherwise.
  const lp = ['Minimize', ...objective, 'Subject To', ...balances(supply, 0), ...balances(demand, 1), 'End'];
  const { Status, Columns } = highs.solve(lp.join('\n'));
  const status = STATUS[Status] ?? 'numerical-error';
  return status === 'solved' ? { status, x: edges.map((_, e) => Columns[`x${e}`].Primal) } : { status };
}

for await (const line of createInterface({ input: process.stdin })) {
  const { id, op, problem } = JSON.parse(line);
  try {
    console.log(JSON.stringify({ id, ...(op === 'hello' ? HELLO : solve(problem)) }));
  } catch (error) {
    console.log(JSON.stringify({ id, error: String(error) }));
  }
}
