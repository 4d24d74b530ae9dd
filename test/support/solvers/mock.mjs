// An adapter with the habit named in its first argument. It solves a lasso with one column, in closed form.
// A bad habit shows only when A has one entry. The second argument is a file for the ids of its processes.
import { spawn } from 'node:child_process';
import { appendFileSync, writeSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setInterval } from 'node:timers';

const [habit, pidFile] = process.argv.slice(2);
const write = (text) => process.stdout.write(text);
const send = (message) => write(`${JSON.stringify(message)}\n`);
const flood = (text) => process.stdout.write(text, (error) => error || flood(text));
const stay = () => setInterval(() => undefined, 1000);

function startFamily() {
  const children = [false, true].map((detached) =>
    spawn(process.execPath, ['-e', 'setTimeout(() => {}, 60000)'], { detached, stdio: 'inherit' }),
  );
  appendFileSync(pidFile, `${[process, ...children].map(({ pid }) => pid).join(' ')}\n`);
}

const HELLOS = {
  'hello-error': { error: 'no licence' },
  'hello-version': { protocol: 2 },
  'hello-typo': { protocol: 1, problems: ['laso'] },
  'hello-empty': { protocol: 1 },
  scalars: { protocol: [1], name: ['mock'], problems: 'lasso', ops: 'solve', warmStart: [false] },
  'empty-fields': { protocol: 1, problems: ['lasso'], error: '' },
};

const HARMLESS = {
  logs(reply) {
    write('iteration 1\n{"id":"log"}\n{not json\n\nno newline here: ');
    write(`${JSON.stringify(reply)}\r\n`);
  },
  echoes(reply, request) {
    write(`received ${JSON.stringify(request)}\n`);
    send(reply);
  },
  'keeps-request': (reply, request) => send({ ...request, ...reply }),
  scalars: ({ id, status, x }) => send({ id: [id], status: [status], x: x[0] }),
  column: (reply) => send({ ...reply, x: [reply.x] }),
  'empty-fields': (reply) => send({ ...reply, error: '', skip: [] }),
  'empty-objects': (reply) => send({ ...reply, error: {}, skip: null }),
  skips: ({ id }) => send({ id, skip: 'not today' }),
};

const HARMFUL = {
  nan: ({ id }) => write(`{"id":${id},"status":"solved","x":[NaN]}\n`),
  infinity: ({ id }) => write(`{"id":${id},"status":"solved","x":[-Infinity]}\n`),
  long: (reply) => send({ ...reply, x: [1, 2] }),
  'no-answer': ({ id }) => send({ id, status: 'solved' }),
  error: ({ id }) => send({ id, error: 'singular' }),
  crash: () => process.exit(3),
  signal: () => process.kill(process.pid, 'SIGKILL'),
  hang: stay,
  'no-newline': (reply) => write(JSON.stringify(reply)),
  'wrong-id': (reply) => send({ ...reply, id: 99 }),
  indented: (reply) => write(`${JSON.stringify(reply, undefined, 2)}\n`),
  'endless-lines': () => flood(`${'.'.repeat(2 ** 16)}\n`),
  'endless-line': () => flood('.'.repeat(2 ** 16)),
  family: () => (startFamily(), stay()),
};

function solve({ A, b, nu }) {
  const slope = A.reduce((sum, [a], i) => sum + a * b[i], 0);
  const curvature = A.reduce((sum, [a]) => sum + a * a, 0);
  return [(Math.sign(slope) * Math.max(Math.abs(slope) - nu, 0)) / curvature];
}

if (habit === 'no-start') {
  writeSync(2, 'ImportError: no module named solver\n');
  process.exit(1);
}

for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  const { id, op, problem } = request;
  if (op === 'hello') {
    send({ id, ...(HELLOS[habit] ?? { protocol: 1, name: 'mock', problems: ['lasso'] }) });
    continue;
  }
  const reply = { id, status: 'solved', x: solve(problem) };
  if (habit in HARMFUL && problem.A.length === 1) {
    writeSync(2, 'last words\n');
    HARMFUL[habit](reply);
  } else {
    (HARMLESS[habit] ?? send)(reply, request);
  }
}
