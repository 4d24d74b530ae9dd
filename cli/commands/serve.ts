import type { Command } from 'commander';
import { type BackendName, builtInSolver } from '../../conformance/built-in.js';
import { serve } from '../../conformance/serve.js';
import { backendOption, withExample } from '../flags.js';
import type { Io } from '../io.js';

export function addServe(program: Command, io: Io): void {
  const command = program
    .command('serve')
    .description("act as an adapter for this package's own solvers")
    .addOption(backendOption())
    .action(({ backend }: { backend: BackendName }) => serve(builtInSolver(backend), io.input, io.out));
  withExample(command, 'check -- admm-verify serve');
}
