import type { Analysis, Diagnostic } from '../lint';
import type { Edit, Fix } from '../rules/rule';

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
  return { text: analysis.file.lines.text, analysis };
}

/** Expects edits in order, and not overlapping. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const pieces: string[] = [];
  let pos = 0;
  for (const edit of edits) {
    pieces.push(text.slice(pos, edit.start), edit.text);
    pos = edit.end;
  }
  return pieces.join('') + text.slice(pos);
}

/** Repairs that so much as touch are left for the next pass, where they see each other's result. */
function chooseEdits(fixes: readonly Fix[], length: number): Edit[] {
  const early = fixes.filter(({ goesLast }) => !goesLast);
  const isTaken = new Uint8Array(length + 1);
  const chosen: Edit[] = [];
  for (const { edits } of early.length > 0 ? early : fixes) {
    if (edits.some(({ start, end }) => isTaken.subarray(start, end + 1).includes(1))) continue;
    for (const edit of edits) {
      isTaken.fill(1, edit.start, edit.end + 1);
      chosen.push(edit);
    }
  }
  return chosen.sort((left, right) => left.start - right.start);
}
