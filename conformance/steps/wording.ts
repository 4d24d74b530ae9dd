// The diagnoses for what the search found, in words that need no paper.
import { probeSourceOf } from '../../fixtures/catalogue/index.js';
import type { Diagnosis } from '../result.js';
import { type Update, UPDATES } from '../updates.js';
import { partsOf, type Suspect } from './suspects.js';
import {
  agree,
  factorCount,
  type Formula,
  inverse,
  product,
  showFormula,
  showNumber,
  term,
} from './formula.js';
import { touchedBy, type Wording } from './hypothesis.js';
import { multiplierName } from './naming.js';
import type { Run } from './run.js';

export type Judgement = 'right' | 'wrong' | 'not checked';
export type Judgements = Record<Update, Judgement>;

/** The solver's own words for x, z, multiplier, penalty and lambda, as far as they are known. */
export type Names = Record<string, string>;

const TITLES: Record<Update, string> = {
  'x-step': 'x-step',
  'z-step': 'z-step',
  multiplier: 'multiplier update',
};

export const judgeAll = (judgement: Judgement): Judgements => ({
  'x-step': judgement,
  'z-step': judgement,
  multiplier: judgement,
});

function wordingFor(runs: Run[], suspect: Suspect, index: number, names: Names): Wording {
  const [run] = runs;
  const factor = suspect.formulas[index];
  const view = run.shown.includes('multiplier') ? multiplierName(runs, suspect) : 'hidden';
  const sign = view.startsWith('negated') ? -1 : 1;
  const isUnscaled = view === 'unscaled' || view === 'negated';
  const x = names.x ?? 'x';
  const Mx = run.lowering.M ? `M·${x}` : x;
  const multiplier = isUnscaled ? 'multiplier' : 'scaled multiplier';
  const words: Names = { multiplier, ...names, Mx, gap: `(${Mx} − ${names.z ?? 'z'})` };
  function show({ coefficient, powers }: Formula): string {
    const renamed = Object.entries(powers).map(([name, power]) => [words[name] ?? name, power]);
    return showFormula({ coefficient, powers: Object.fromEntries(renamed) });
  }
  return {
    show,
    times(formula, power = 1) {
      if (factor) return show(product(power > 0 ? factor : inverse(factor), formula));
      const measured = showNumber(suspect.numbers[0].factors[index] ** power);
      return `${measured}·${show(formula)} (on one problem; the factor varies)`.replace('·1 (', ' (');
    },
    factor,
    u: term({ multiplier: 1, ...(isUnscaled && { penalty: -1 }) }, sign),
    dualStep: term(isUnscaled ? { penalty: 1 } : {}, sign),
    hidesMultiplier: view === 'hidden',
    curvedTerm: probeSourceOf(run.problem.kind).curvedTerm,
    shrinkage: probeSourceOf(run.problem.kind).shrinkage,
  };
}

function slipText(runs: Run[], suspect: Suspect, index: number, names: Names): string {
  const slip = suspect.hypothesis.slips[index];
  const factor = suspect.formulas[index];
  const isRightAtFirst = factor && factorCount(factor) === 0 && agree(factor.coefficient, 1, 1e-9);
  if (!slip.factor || !isRightAtFirst) return slip.text(wordingFor(runs, suspect, index, names));
  const [update] = touchedBy(slip, suspect.hypothesis);
  return `The ${TITLES[update]} goes on using the first penalty in one place after the penalty has changed, as a factorisation or threshold that is computed once would.`;
}

/** Beside another fault, an x-step that fits no formula may be inexact by design. */
function accusedOf({ hypothesis: { slips, excused } }: Suspect): Update[] {
  return excused.filter((update) => update !== 'x-step' || slips.length + excused.length === 1);
}

function findingsOf(runs: Run[], suspect: Suspect, names: Names): Diagnosis[] {
  const parts = partsOf(suspect);
  const named = suspect.hypothesis.slips.map((slip, i) => ({
    id: slip.id,
    part: parts[i],
    text: slipText(runs, suspect, i, names),
  }));
  const unnamed = accusedOf(suspect).map((update) => ({
    id: `${update}-wrong`,
    part: update,
    text: `The ${TITLES[update]} does not give what it should from the solver's own previous vectors, and no simple formula gives what it does.`,
  }));
  const position = ({ part }: Diagnosis): number => suspect.hypothesis.order.indexOf(part as Update);
  return [...named, ...unnamed].sort((a, b) => position(a) - position(b));
}

/** One diagnosis for each fault that all suspects share, and one more if they disagree on the rest. */
export function diagnosesOf(runs: Run[], suspects: Suspect[], names: Names = {}): Diagnosis[] {
  const accounts = suspects.map((suspect) => findingsOf(runs, suspect, names));
  const isShared = ({ part }: Diagnosis): boolean =>
    accounts.every((account) => account.some((other) => other.part === part));
  const shared = accounts[0].filter(isShared);
  const rivals = accounts.map((account) => account.filter((found) => !isShared(found)));
  const texts = new Map(
    rivals
      .filter((rest) => rest.length > 0)
      .map((rest) => [rest.map(({ part }) => part).join(), rest.map(({ text }) => text).join(' ')]),
  );
  if (texts.size === 0) return shared;
  const choices = [...texts.values()].slice(0, 2).map((text, k) => `(${k + 1}) ${text}`);
  const text = `The updates disagree with each other, and the steps shown cannot tell which is the odd one out. ${texts.size > 1 ? 'One of these holds' : 'This may hold'}: ${choices.join(' ')}`;
  return [...shared, { id: 'updates-disagree', part: 'unknown', text }];
}

export function judgementsOf(suspects: Suspect[]): Judgements {
  const judgements = judgeAll('right');
  for (const update of UPDATES) {
    const verdicts = suspects.map((suspect): Judgement => {
      const { hypothesis } = suspect;
      const parts = partsOf(suspect);
      // A slip that is about the whole run, such as a multiplier that is not rescaled, lies in its own part alone.
      const isWrong = hypothesis.slips.some(
        (slip, i) =>
          parts[i] === update || (slip.touches.length < 3 && touchedBy(slip, hypothesis).includes(update)),
      );
      if (isWrong || accusedOf(suspect).includes(update)) return 'wrong';
      return hypothesis.excused.includes(update) ? 'not checked' : 'right';
    });
    judgements[update] = verdicts.every((verdict) => verdict === verdicts[0]) ? verdicts[0] : 'not checked';
  }
  return judgements;
}

/** "The x-step and the multiplier update are right." `place` adds to an update's name. */
export function rightUpdatesSentence(
  judgements: Judgements,
  place: (update: Update) => string = () => '',
): string {
  const right = UPDATES.filter((update) => judgements[update] === 'right').map(
    (update) => TITLES[update] + place(update),
  );
  if (right.length === 0 || right.length === UPDATES.length) return '';
  return `The ${right.join(' and the ')} ${right.length > 1 ? 'are' : 'is'} right.`;
}
