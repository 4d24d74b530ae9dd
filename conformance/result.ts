// Format 1 of the gate's result, as `check --json` prints it.
import { z } from 'zod';
import { helloSchema } from './protocol.js';

export const VERDICTS = ['passed', 'failed', 'unsolved', 'skipped'] as const;

const caseSchema = z.object({
  id: z.string(),
  verdict: z.enum(VERDICTS),
  message: z.string(),
  iterations: z.number().optional(),
  log: z.string().optional(),
});

export const resultSchema = z.object({
  format: z.literal(1),
  subject: helloSchema,
  summary: z.record(z.enum(VERDICTS), z.int()),
  cases: z.array(caseSchema),
  seconds: z.number(),
});

export type CaseResult = z.infer<typeof caseSchema>;
export type GateResult = z.infer<typeof resultSchema>;

export function summarise(cases: CaseResult[]): GateResult['summary'] {
  const summary = { passed: 0, failed: 0, unsolved: 0, skipped: 0 };
  for (const { verdict } of cases) summary[verdict]++;
  return summary;
}
