import { type Command, Option } from 'commander';
import { type BackendName, BACKENDS } from '../../conformance/built-in.js';
import { InputError } from '../../problem/errors.js';
import { writeAtomically } from '../../problem/readers/files.js';
import { readProblem, type ReadOptions } from '../../problem/readers/problem-file.js';
import { OPTION_NAMES } from '../../problem/settings.js';
import { ANCHORS, FORMS, METHODS, type Options, type StandardProblem } from '../../problem/types.js';
import { ProgressLog } from '../../reports/curves.js';
import { renderSolution } from '../../reports/solution.js';
import { backendOption, number, schedule, withExample, withProblemFile } from '../flags.js';
import { type Io, printJson } from '../io.js';

interface Flags extends ReadOptions, Options {
  backend: BackendName;
  precision?: number;
  json?: boolean;
  plot?: string;
}

async function solve(file: string, flags: Flags, io: Io): Promise<void> {
  if (flags.precision !== undefined && flags.backend === 'fast')
    throw new InputError('range', '--precision needs --backend reference');
  const { problem } = readProblem(file, flags);
  const log = new ProgressLog();
  const options = Object.fromEntries(
    Object.entries(flags).filter(([name]) => [...OPTION_NAMES, 'precision'].includes(name)),
  );
  const result = BACKENDS[flags.backend].solve(problem as StandardProblem, {
    ...options,
    onProgress: flags.plot === undefined ? undefined : log.record,
  });
  if (flags.json) printJson(io, { format: 1, ...result });
  else io.out(renderSolution(result));
  if (flags.plot !== undefined) {
    const { renderConvergence } = await import('../../reports/html/convergence.js');
    writeAtomically(flags.plot, renderConvergence(file, result, log, io.commandLine));
  }
  io.exitCode = result.status === 'solved' ? 0 : 1;
}

export function addSolve(program: Command, io: Io): void {
  const command = withProblemFile(
    program.command('solve').description('solve a problem with one of the five methods'),
  )
    .addOption(backendOption())
    .option('--precision <digits>', 'digits of the reference back end (default: 50)', number)
    .addOption(new Option('--method <name>', '(default: admm)').choices(METHODS))
    .option('--penalty <c>', "c, or c0:c1:… for a schedule (default: from the data's scale)", schedule)
    .option('--relaxation <rho>', 'rho, or rho0:rho1:… for a schedule (default: 1)', schedule)
    .addOption(new Option('--form <name>', 'where ADMM applies rho (default: operator)').choices(FORMS))
    .option('--sigma <value>', 'relative error allowed in GS-RE and DQA-RE (default: 0.99)', number)
    .option('--tau <value>', 'averaging weight of DQA (default: 0.5)', number)
    .addOption(new Option('--anchor <name>', 'w in GS-RE and DQA-RE (default: carried)').choices(ANCHORS))
    .option('--tolerance <eps>', "of the stopping rule (default: from the data's scale)", number)
    .option('--max-iterations <count>', 'multiplier updates (default: 100000)', number)
    .option(
      '--max-inner-iterations <count>',
      'passes for each update (default: 20000 lasso, else 10000)',
      number,
    )
    .option('--json', 'print the result as JSON')
    .option('--plot <file>', 'write an HTML page that draws the convergence')
    .action((file: string, flags: Flags) => solve(file, flags, io));
  withExample(command, 'solve genes.csv --response y --normalize --nu-ratio 0.1');
}
