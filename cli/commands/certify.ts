import type { Command } from 'commander';
import { readAnswer, readProblem, type ReadOptions } from '../../problem/readers/problem-file.js';
import type { StandardProblem } from '../../problem/types.js';
import { certify, type CertifyOptions } from '../../reference/certificates/certify.js';
import { renderCertificate } from '../../reports/solution.js';
import { number, withExample, withProblemFile } from '../flags.js';
import { type Io, printJson } from '../io.js';

interface Flags extends ReadOptions, CertifyOptions {
  answer?: string;
  json?: boolean;
}

export function addCertify(program: Command, io: Io): void {
  const command = withProblemFile(
    program.command('certify').description('prove the optimum, or judge an answer'),
  )
    .option('--answer <file>', 'an answer to judge')
    .option('--accuracy <value>', 'relative gap and infeasibility allowed in it (default: 1e-6)', number)
    .option('--precision <digits>', 'digits to print (default: 50)', number)
    .option('--json', 'print the certificate as JSON')
    .action((file: string, flags: Flags) => {
      const { problem } = readProblem(file, flags);
      const answer = flags.answer === undefined ? undefined : readAnswer(flags.answer);
      const certificate = certify(problem as StandardProblem, answer, flags);
      if (flags.json) printJson(io, { format: 1, ...certificate });
      else io.out(renderCertificate(certificate));
      io.exitCode = certificate.answer?.passed === false ? 1 : 0;
    });
  withExample(command, 'certify problem.json --answer mine.json');
}
