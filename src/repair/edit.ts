export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Fix {
  /** In order, and in offsets of the report's source. */
  readonly edits: readonly Edit[];
  /** Reads best once other repairs have settled the code around it. */
  readonly goesLast?: boolean;
}

export function insert(at: number, text: string): Edit {
  return { start: at, end: at, text };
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
export function chooseEdits(fixes: readonly Fix[], length: number): Edit[] {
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
