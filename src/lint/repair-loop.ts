import { applyEdits, chooseEdits } from '../repair/edit';
import type { Diagnostic } from './diagnostic';
import type { Analysis } from './linter';

/** Each pass settles all repairs that do not touch, so real scripts need three or four. */
const MAX_PASSES = 100;

export interface Repair {
  readonly text: string;
  /** Of the repaired text. */
  readonly analysis: Analysis;
}

/**
 * Applies repairs, and those that they make possible, until none is left.
 * `select` picks the findings to repair.
 */
export function repair(
  first: Analysis,
  analyze: (text: string) => Analysis,
  select: (analysis: Analysis) => readonly Diagnostic[],
): Repair {
  let analysis = first;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const { text } = analysis.file.lines;
    const edits = chooseEdits(
      select(analysis).flatMap(({ fix }) => fix ?? []),
      text.length,
    );
    if (edits.length === 0) break;
    const next = analyze(applyEdits(text, edits));
    if (
      next.parseErrors > analysis.parseErrors ||
      next.file.script.tests.length !== analysis.file.script.tests.length
    ) {
      break;
    }
    analysis = next;
  }
  return { text: analysis.file.text, analysis };
}
