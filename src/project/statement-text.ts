// A finding's `code` is one line, and a line such as `done` does not tell one statement from another.
import type { LocatedFinding } from '../report/model';

const BLOCK_END = /^(?:[)}]|(?:done|fi|esac)\b)/;
const BLOCK_MIDDLE = /^\s*(?:(?:do|then|else|elif)\b|$)/;
const CONTINUES = /(?:\\|(?<!\|)\|)\s*$/;
/** In characters. Of a longer statement only the end is kept. */
const MAX_LENGTH = 400;

export interface FlaggedText {
  readonly start: number;
  /** Without indentation. */
  readonly text: string;
}

export function lineOf({ code, end }: LocatedFinding): FlaggedText {
  return { start: Math.max(0, end - code.length), text: code };
}

/** The finding's line, with those above it that belong to its statement by their layout. */
export function statementOf(finding: LocatedFinding, source: string): FlaggedText {
  const { code, end } = finding;
  const lines = source.slice(Math.max(0, end - MAX_LENGTH), end).split('\n');
  const last = lines.length - 1;
  let first = last;
  if (BLOCK_END.test(code)) {
    const depth = indentationOf(lines[last]);
    const opens = (line: string): boolean =>
      indentationOf(line) <= depth && !BLOCK_MIDDLE.test(line);
    first = Math.max(0, lines.slice(0, last).findLastIndex(opens));
  }
  while (first > 0 && CONTINUES.test(lines[first - 1])) first--;
  if (first === last) return lineOf(finding);
  const own = lines.slice(first);
  return { start: end - own.join('\n').length, text: own.map((line) => line.trim()).join('\n') };
}

function indentationOf(line: string): number {
  return line.length - line.trimStart().length;
}
