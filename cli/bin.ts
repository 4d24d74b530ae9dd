#!/usr/bin/env node
import { main } from './main.js';

// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => process.exit(process.exitCode));

process.exitCode = await main(process.argv.slice(2), {
  input: { [Symbol.asyncIterator]: () => process.stdin[Symbol.asyncIterator]() },
  out: (text) => process.stdout.write(text),
  err: (text) => process.stderr.write(text),
  interactive: process.stderr.isTTY,
  exitCode: 0,
});
