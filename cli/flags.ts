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

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
