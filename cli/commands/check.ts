import type { Command } from 'commander';
import { runGate } from '../../conformance/gate.js';
import { CommandSubject } from '../../conformance/subjects/command.js';
import { renderGate } from '../../reports/terminal.js';
import { number, withExample } from '../flags.js';
import { type Io, printJson } from '../io.js';

export function addCheck(program: Command, io: Io): void {
  const command = program
    .command('check')
    .description('gate an implementation')
    .argument('<command...>', 'the adapter, after --')
    .option('--accuracy <value>', 'relative gap and infeasibility allowed (default: 1e-6)', number)
    .option('--json', 'print the result as JSON')
    .action(async (adapter: string[], flags: { accuracy?: number; json?: boolean }) => {
      const result = await runGate(new CommandSubject(adapter), flags);
      if (flags.json) printJson(io, result);
      else io.out(renderGate(result));
      io.exitCode = result.summary.failed > 0 ? 1 : 0;
    });
  withExample(command, 'check -- python3 adapter.py');
}
