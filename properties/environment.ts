// How a checkout's tests are given their seed and effort.
import { checkCount } from '../problem/checks.js';
import { checkSeed, DEFAULT_SEED, type LawReport, type RunOptions } from './run.js';

/** The options in ADMM_VERIFY_SEED, ADMM_VERIFY_RUNS and ADMM_VERIFY_EFFORT. */
export function optionsFromEnvironment(
  environment: Record<string, string | undefined>,
): RunOptions & { seed: number } {
  const read = (name: string, check: (name: string, value: unknown) => number): number | undefined => {
    const text = environment[name];
    return text ? check(name, Number.isNaN(Number(text)) ? text : Number(text)) : undefined;
  };
  return {
    seed: read('ADMM_VERIFY_SEED', checkSeed) ?? DEFAULT_SEED,
    runs: read('ADMM_VERIFY_RUNS', checkCount),
    effort: read('ADMM_VERIFY_EFFORT', checkCount),
  };
}

/** The command that repeats one law's run in a checkout. */
export function replayCommand({ law, backend, seed }: LawReport, { runs, effort }: RunOptions): string {
  const variables = Object.entries({ SEED: seed, RUNS: runs, EFFORT: effort })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `ADMM_VERIFY_${name}=${value}`);
  return `${variables.join(' ')} npx vitest run test/properties/laws -t '^${law} on ${backend}$'`;
}
