// The page of `npm run report`.
import type { CaseResult } from '../../conformance/result.js';
import { METHODS } from '../../problem/types.js';
import type { LawRow, SuiteReport } from '../suite/collect.js';
import { FAMILIES } from '../suite/fault-matrix.js';
import {
  code,
  type Content,
  copyable,
  facts,
  folded,
  mark,
  markup,
  page,
  paragraph,
  scientific,
  section,
  table,
  verdict,
} from './page.js';
import { linePlot } from './plots.js';

const SHOWN_PROBLEMS = 8;

/** Sets the letter after an underscore as a subscript. */
const maths = (statement: string): Content =>
  statement.split(/_(\w)/).map((piece, k) => (k % 2 ? markup`<sub>${piece}</sub>` : piece));

function lawRow({ id, statement, place, runs }: LawRow): Content[] {
  const classes = Object.entries(runs[0]?.classes ?? {}).sort(([, a], [, b]) => b - a);
  const failures = runs.map(
    ({ backend, failure, replay }) =>
      failure && [
        paragraph(mark(false, `On ${backend}: ${failure.message}`)),
        failure.counterexample != null && copyable(JSON.stringify(failure.counterexample)),
        copyable(replay),
      ],
  );
  return [
    markup`<b>${id}</b><br><small>${place}</small>`,
    [
      maths(statement),
      classes.length > 1 &&
        folded(
          `${classes.length} classes of case`,
          classes.map(([name, count]) => `${name} (${count})`).join(', '),
        ),
      failures,
    ],
    runs.map(
      ({ backend, passed, cases }) => markup`${mark(passed, passed ? '✓' : '✗')} ${cases} on ${backend}<br>`,
    ),
    runs.map(({ worstMargin }) => markup`${scientific(worstMargin)}<br>`),
  ];
}

function faultsSection({ faults, laws }: SuiteReport): Content {
  const catchers = [...FAMILIES, ...laws.map(({ id }) => id)];
  const rows = faults.map(({ id, symptom, caughtBy }) => [
    markup`<span title="It ${symptom}.">${caughtBy.length > 0 ? id : mark(false, id)}</span>`,
    ...catchers.map((name) => caughtBy.includes(name) && markup`<span title="${name}">●</span>`),
  ]);
  const caught = faults.filter(({ caughtBy }) => caughtBy.length > 0).length;
  return section(
    'Seeded faults',
    paragraph(
      `${caught} of ${faults.length} are caught. The first five columns are the gate’s fixtures; the rest are laws, each on a few cases.`,
    ),
    table(['Fault', ...catchers.map((name) => markup`<span>${name}</span>`)], rows, 'matrix'),
  );
}

function fixturesSection(cases: CaseResult[]): Content {
  const methodOf = ({ id }: CaseResult): string => id.split('/')[2] ?? 'admm';
  const summary = METHODS.map((method) => {
    const own = cases.filter((item) => methodOf(item) === method);
    const having = (outcome: string): CaseResult[] => own.filter((item) => item.verdict === outcome);
    const worst = Math.max(0, ...having('passed').map(({ error }) => error ?? 0));
    return [
      method.toUpperCase(),
      having('passed').length,
      mark(having('failed').length === 0, `${having('failed').length}`),
      having('unsolved').length,
      scientific(worst),
      scientific(own[0]?.tolerance),
    ];
  });
  const ids = [...new Set(cases.map(({ id }) => id.split('/')[1]))].sort();
  const cell = (fixture: string, method: string): Content => {
    const found = cases.find((item) => item.id.split('/')[1] === fixture && methodOf(item) === method);
    return (
      found &&
      (found.verdict === 'unsolved'
        ? 'unsolved'
        : mark(found.verdict === 'passed', scientific(found.error) || found.verdict))
    );
  };
  return section(
    'Fixtures',
    paragraph(
      'The error is the larger of the relative objective gap and the relative infeasibility. Only stress fixtures may stay unsolved.',
    ),
    table(['Method', 'Passed', 'Failed', 'Unsolved', 'Worst error passed', 'Tolerance'], summary, 'numbers'),
    folded(
      `The error on each of ${ids.length} fixtures`,
      table(
        ['Fixture', ...METHODS.map((method) => method.toUpperCase())],
        ids.map((id) => [id, ...METHODS.map((method) => cell(id, method))]),
        'numbers',
      ),
    ),
  );
}

function plotsSection({ byUpdate, byPass, fejer, drift }: SuiteReport['curves']): Content {
  const plots = [
    linePlot('The five methods on a 20 × 20 transport', byUpdate, {
      x: 'multiplier updates',
      y: 'residual',
      logX: true,
      logY: true,
    }),
    linePlot('The same runs by total work', byPass, {
      x: 'inner passes',
      y: 'residual',
      logX: true,
      logY: true,
    }),
    linePlot('Distance to the fixed point: ADMM on a 3 × 6 lasso', fejer, {
      x: 'iteration',
      y: '‖yᵏ − y*‖',
      logY: true,
    }),
    linePlot('Drift of float64 from the reference on that lasso', drift, {
      x: 'multiplier updates',
      y: 'largest error in x',
      logY: true,
    }),
  ];
  return section('Convergence', markup`<div class="pair">${plots}</div>`);
}

function coverageSection(tests: SuiteReport['tests']): Content {
  if (!tests?.coverage.length) return section('Coverage', paragraph('Not measured in this run.'));
  const percent = ({ covered, total }: { covered: number; total: number }): string =>
    total ? `${((100 * covered) / total).toFixed(1)}%` : '';
  const rows = tests.coverage.map(({ folder, lines, branches }) => [
    markup`<a href="coverage/${folder === 'total' ? '' : `${folder}/`}index.html">${folder}</a>`,
    percent(lines),
    percent(branches),
  ]);
  return section('Coverage', table(['Folder', 'Lines', 'Branches'], rows, 'numbers'));
}

function paperSection(paper: SuiteReport['paper']): Content {
  if (!paper)
    return section(
      'The paper’s tables',
      paragraph(['Not run yet. ', code('admm-verify paper'), ' runs them, and the next report shows them.']),
    );
  return section(
    'The paper’s tables',
    table(
      ['Conclusion', 'Verdict', 'Evidence'],
      paper.conclusions.map(({ claim, verdict: held, evidence }) => [claim, held, evidence]),
      'prose',
    ),
    paper.tables.map(
      ({ title, note, header, rows }) =>
        markup`<h3>${title}</h3>${table(header, rows, 'numbers')}<p><small>${note}</small></p>`,
    ),
  );
}

export function renderSuitePage(report: SuiteReport): string {
  const { passed, problems, laws, faults, fixtures, tests } = report;
  const counts = `${laws.length} laws, ${faults.length} seeded faults, ${fixtures.length} fixture runs, ${tests ? `${tests.total} tests` : 'tests not run'}`;
  const list = (items: string[]): Content =>
    markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
  return page(`${passed ? 'PASS' : 'FAIL'}: admm-verify`, [
    verdict(passed, 'admm-verify', passed ? counts : `${problems.length} failed among ${counts}`),
    !passed && list(problems.slice(0, SHOWN_PROBLEMS)),
    problems.length > SHOWN_PROBLEMS &&
      folded(`${problems.length - SHOWN_PROBLEMS} more`, list(problems.slice(SHOWN_PROBLEMS))),
    facts([
      [
        'Versions',
        Object.entries(report.versions)
          .map((entry) => entry.join(' '))
          .join(', '),
      ],
      ['Seed', report.seed],
      ['Repeat', code(report.command)],
    ]),
    plotsSection(report.curves),
    section(
      'Laws',
      paragraph(
        'The worst margin is the largest share of its rounding slack that any comparison used. Above 1 is a violation.',
      ),
      table(['Law', 'Statement', 'Cases', 'Worst margin'], laws.map(lawRow), 'laws'),
    ),
    fixturesSection(fixtures),
    faultsSection(report),
    coverageSection(tests),
    paperSection(report.paper),
  ]);
}
