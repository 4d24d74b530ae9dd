// Each contender solves a problem file in a process of its own, on one thread.
import { spawnSync } from 'node:child_process';

export const REPEATS = 5;
const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '1' };
// OpenBLAS must be free to pick its best kernels.
delete env.OPENBLAS_CORETYPE;
delete env.OPENBLAS_L2_SIZE;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function run(program, args) {
  const { stdout, stderr, error } = spawnSync(program, args, { env, encoding: 'utf8', maxBuffer: 2 ** 30 });
  if (error || !stdout) throw new Error(`${program} ${args.join(' ')} failed: ${error?.message ?? stderr}`);
  return { ...JSON.parse(stdout), stderr };
}

/** A fresh `admm-verify solve` each time, so that compiling the code counts. */
export function ours(flags, repeats = REPEATS) {
  return (file) => {
    const args = [
      '--import',
      './test/bench/peak-memory.js',
      'dist/cli/bin.js',
      'solve',
      file,
      '--json',
      ...flags,
    ];
    const runs = Array.from({ length: repeats }, () => run(process.execPath, args));
    return {
      ...runs[0],
      seconds: median(runs.map(({ seconds }) => seconds)),
      kilobytes: Number(runs[0].stderr),
    };
  };
}

const works = (program, ...args) => spawnSync(program, args).status === 0;

/** Undefined if the peer is not installed. */
export function python(name, module) {
  const program = ['python3', '/usr/bin/python3'].find((candidate) =>
    works(candidate, '-c', `import ${module}`),
  );
  return program && ((file) => run(program, ['test/bench/peers.py', name, file, `${REPEATS}`]));
}

export function glmnet() {
  const installed = works('Rscript', '-e', 'library(glmnet); library(jsonlite)');
  return installed ? (file) => run('Rscript', ['test/bench/glmnet.R', file, `${REPEATS}`]) : undefined;
}
