import type { Settings } from '../../problem/settings.js';
import type { Problem } from '../../problem/types.js';
import type { Splitting } from '../splitting.js';
import { plainGeneral } from './general.js';
import { PlainLasso } from './lasso.js';
import { plainTransport } from './transport.js';

/** The straightforward kernels, on ordinary vectors. */
export function plainSplitting(
  problem: Problem,
  { primalWeight }: Pick<Settings, 'primalWeight'>,
): Splitting {
  if (problem.kind === 'lasso') return new PlainLasso(problem);
  return problem.kind === 'general'
    ? plainGeneral(problem, primalWeight)
    : plainTransport(problem, primalWeight);
}
