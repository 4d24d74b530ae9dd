// What a subject can tell of its own source, so that a diagnosis can use the solver's words and point to its line.
import type { Diagnosis } from '../result.js';
import type { Update } from '../updates.js';
import type { Suspect } from './suspects.js';
import { type Hypothesis, type Numbers, touchedBy } from './hypothesis.js';
import { multiplierName } from './naming.js';
import type { Run } from './run.js';
import type { Names } from './wording.js';

export type SourcePlace = Required<Pick<Diagnosis, 'file' | 'line' | 'source'>>;

/** One fault, as the step analysis found it on a run. */
export interface Fault {
  run: Run;
  hypothesis: Hypothesis;
  numbers: Numbers;
  update: Update;
  /** The slip's id, and its factor on this run. Both are missing if no formula gives the update. */
  slip?: string;
  factor?: number;
}

export interface SourceGuide {
  names: Names;
  /** Where each update assigns its result. */
  places: Record<Update, SourcePlace>;
  /** The statement at fault, if it can be told. */
  locate(fault: Fault): Promise<SourcePlace | undefined>;
}

function faultBehind(run: Run, suspect: Suspect, { id, part }: Diagnosis): Fault | undefined {
  const { hypothesis, numbers } = suspect;
  const fault = { run, hypothesis, numbers: numbers[0] };
  const index = hypothesis.slips.findIndex((slip) => slip.id === id);
  const slip = hypothesis.slips[index];
  if (!slip) {
    const update = hypothesis.excused.find((excused) => excused === part);
    return update && { ...fault, update };
  }
  const [update, ...others] = touchedBy(slip, hypothesis);
  // Another problem, or a multiplier that is not rescaled, is no fault of one statement.
  if (part !== update || others.length > 1) return undefined;
  return { ...fault, update, slip: slip.id, factor: slip.factor && numbers[0].factors[index] };
}

/** Adds the line at fault, and what the user's multiplier is where the fault is in its use. */
export async function located(
  guide: SourceGuide,
  runs: Run[],
  suspect: Suspect,
  diagnosis: Diagnosis,
): Promise<Diagnosis> {
  const fault = faultBehind(runs[0], suspect, diagnosis);
  if (!fault) return diagnosis;
  const place = await guide.locate(fault);
  const sentences = [diagnosis.text];
  const scaling = /(un)?scaled/.exec(multiplierName(runs, suspect).replace(/^negated$/, 'unscaled'))?.[0];
  if (scaling && /^(.-step-multiplier|multiplier-step)$/.test(fault.slip ?? '')) {
    const where = fault.update === 'multiplier' ? '' : ` (line ${guide.places.multiplier.line})`;
    sentences.push(`Elsewhere ${guide.names.multiplier} is the ${scaling} multiplier${where}.`);
  }
  const { file, line } = guide.places[fault.update];
  if (!place) sentences.push(`The fault is on line ${line} or in what that line uses.`);
  return { ...diagnosis, file, ...place, text: sentences.join(' ') };
}
