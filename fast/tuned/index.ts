import type { Settings } from '../../problem/settings.js';
import type { LassoProblem, Problem } from '../../problem/types.js';
import { plainSplitting } from '../plain/index.js';
import type { Splitting } from '../splitting.js';
import { Columns } from './columns.js';
import { bestHeap, type HeapFactory, scalarHeap } from './kernels.js';
import { TallLasso } from './tall-lasso.js';
import { WorkingSetTransport } from './transport.js';
import { WideLasso } from './wide-lasso.js';

/** With fewer entries than this, starting a WebAssembly instance costs more than it saves. */
const SIMD_ENTRIES = 2000;
/** Past this ‖A‖²/c, an explicit inverse keeps too few digits, and the plain Cholesky solves take over. */
const WORST_CONDITION = 1e9;

function tunedLasso(problem: LassoProblem, settings: Settings, createHeap?: HeapFactory): Splitting {
  const { A } = problem;
  const columns = new Columns(
    A,
    createHeap ?? (A.length * A[0].length < SIMD_ENTRIES ? scalarHeap : bestHeap),
  );
  if (!(columns.trace <= WORST_CONDITION * settings.penalty(0))) return plainSplitting(problem, settings);
  return A.length < A[0].length ? new WideLasso(problem, columns) : new TallLasso(problem, columns);
}

/** The same iterates as the plain splittings give, for far less work. */
export function tunedSplitting(problem: Problem, settings: Settings, createHeap?: HeapFactory): Splitting {
  if (problem.kind === 'general') return plainSplitting(problem, settings);
  return problem.kind === 'lasso'
    ? tunedLasso(problem, settings, createHeap)
    : new WorkingSetTransport(problem, settings.primalWeight);
}
