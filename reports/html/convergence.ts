import type { Result } from '../../problem/types.js';
import type { ProgressLog } from '../curves.js';
import { code, facts, markup, page, scientific, verdict } from './page.js';
import { linePlot } from './plots.js';

/** The page of `solve --plot`. */
export function renderConvergence(
  name: string,
  result: Result<unknown>,
  log: ProgressLog,
  command = '',
): string {
  const { status, iterations, innerIterations, objective, residual } = result;
  const plots = [
    linePlot('Residual by multiplier update', log.curve('residual', 'iteration'), {
      x: 'multiplier updates',
      y: 'residual',
      logY: true,
    }),
    innerIterations > iterations &&
      linePlot('Residual by inner pass', log.curve('residual', 'innerIterations'), {
        x: 'inner passes',
        y: 'residual',
        logY: true,
      }),
  ];
  return page(`${status}: ${name}`, [
    verdict(
      status === 'solved',
      name,
      `${iterations} multiplier updates, ${innerIterations} inner passes`,
      status,
    ),
    facts([
      ['Objective', String(objective)],
      ['Residual', scientific(residual)],
      ['Repeat', code(command)],
    ]),
    markup`<div class="pair">${plots}</div>`,
  ]);
}
