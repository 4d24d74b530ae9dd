// Which of the paper's statements apply to a solver of another convention, and its vectors in the paper's terms.
import type { StandardKind } from '../../problem/classes/index.js';
import { type Choices, declaresNothing, PAPER_CHOICES } from '../conventions.js';
import type { Session, Translation } from '../session.js';
import { type Analysis, analysisOf } from './analysis.js';
import { mix } from './minimisers.js';

/** A symmetry of the problem carries over to the iterates if these are the paper's. */
const FOR_SYMMETRY: (keyof Choices)[] = ['start', 'penalty', 'xStep', 'updates'];
const FOR_ITERATES: (keyof Choices)[] = [...FOR_SYMMETRY, 'order', 'multiplierUpdate', 'relaxation'];

export const judgedByOwnSteps = ({ hello }: Pick<Session, 'hello'>): boolean =>
  !declaresNothing(hello) && hello.ops.includes('iterate') && hello.methods.includes('admm');

function translationOf({ readings: [{ hypothesis }], named }: Analysis): Translation {
  const view = named!.choices.multiplier;
  return (shown, { options }) => {
    const [x, z] = hypothesis.swapped ? [shown.z, shown.x] : [shown.x, shown.z];
    const factor =
      (view.startsWith('negated') ? -1 : 1) * (/^(negated-)?scaled/.test(view) ? options.penalty : 1);
    return {
      ...(x && { x }),
      ...(z && { z: mix(hypothesis.zSign, z) }),
      ...(shown.multiplier && view !== 'other' && { multiplier: mix(factor, shown.multiplier) }),
    };
  };
}

/**
 * Whether the solver's iterates on this kind should be the paper's, or should at least share their symmetries.
 * If so, `session.iterate` gives them in the paper's terms from now on.
 */
export async function hasPaperIterates(
  session: Session,
  kind: StandardKind,
  symmetryOnly = false,
): Promise<boolean> {
  if (!judgedByOwnSteps(session)) return true;
  const analysis = await analysisOf(session, kind);
  const { named, readings, refusesLowLimits, hasUnknownHabits, unfollowed } = analysis;
  if (!named || readings.length === 0 || refusesLowLimits || hasUnknownHabits || unfollowed) return false;
  const needed = symmetryOnly ? FOR_SYMMETRY : FOR_ITERATES;
  if (
    readings[0].hypothesis.zShift ||
    needed.some((choice) => named.choices[choice] !== PAPER_CHOICES[choice])
  )
    return false;
  session.translations.set(kind, translationOf(analysis));
  return true;
}

/** The vectors that the solver shows, by the paper's names. */
export function vectorsInPaperTerms({ shown, readings: [reading] }: Analysis): string[] {
  if (!reading?.hypothesis.swapped) return shown;
  return shown
    .map((name) => ({ x: 'z', z: 'x' })[name] ?? name)
    .sort((a, b) => a.length - b.length || a.localeCompare(b));
}
