// Flags that several commands share.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { BACKENDS } from '../conformance/built-in.js';

export function number(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('Expected a number.');
  return Number(text);
}

export function schedule(text: string): number | number[] {
  // "1,5" is more likely a decimal comma than a schedule, so lists use another mark.
  return text.includes(':') ? text.split(':').map(number) : number(text);
}

export function backendOption(): Option {
  return new Option('--backend <name>', 'float64 or decimal arithmetic')
    .choices(Object.keys(BACKENDS))
    .default('fast');
}

export function withExample(command: Command, ...lines: string[]): Command {
  return command.addHelpText(
    'after',
    `\nExample:\n${lines.map((line) => `  admm-verify ${line}`).join('\n')}`,
  );
}

/** The problem file, and the flags that say how to read it. */
export function withProblemFile(command: Command): Command {
  return command
    .argument('<file>', 'a problem in JSON, or a table')
    .option('--response <column>', 'lasso: the column that holds b')
    .option('--normalize', 'lasso: scale b and each column of A to norm 1')
    .option('--nu <value>', 'lasso: the weight of the l1 norm', number)
    .option('--nu-ratio <ratio>', "lasso: nu as a fraction of max|A'b|", number);
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
