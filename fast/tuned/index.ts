import type { Settings } from '../../problem/settings.js';
import type { LassoProblem, Problem } from '../../problem/types.js';
import { plainSplitting } from '../plain/index.js';
import type { Splitting } from '../splitting.js';
import { bestHeap, type HeapFactory } from './heap.js';
import { storeMatrix } from './stored-matrix.js';
import { TallLasso } from './tall-lasso.js';
import { WorkingSetTransport } from './transport.js';
import { WideLasso } from './wide-lasso.js';

/** Past this ‖A‖²/c, an explicit inverse keeps too few digits, and the plain Cholesky solves take over. */
const WORST_CONDITION = 1e9;

function tunedLasso(problem: LassoProblem, settings: Settings, createHeap: HeapFactory): Splitting {
  const [p, n] = [problem.A.length, problem.A[0].length];
  const matrix = storeMatrix(problem.A, p < n ? WideLasso.doubles(p, n) : 0, createHeap);
  if (!(matrix.trace <= WORST_CONDITION * settings.penalty(0))) return plainSplitting(problem, settings);
  return p < n ? new WideLasso(problem, matrix) : new TallLasso(problem, matrix);
}

/** The same iterates as the plain splittings give, for far less work. */
export function tunedSplitting(problem: Problem, settings: Settings, createHeap = bestHeap): Splitting {
  if (problem.kind === 'general') return plainSplitting(problem, settings);
  if (problem.kind === 'lasso') return tunedLasso(problem, settings, createHeap);
  return new WorkingSetTransport(problem, settings.primalWeight, createHeap);
}
