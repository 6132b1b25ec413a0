// The comments and the indentation around a statement.
import type { Statement } from '../parser/tree';

const TRAILING_COMMENT = /[ \t;]*(#.*)?/y;

/** The comment lines right above a statement, and the comment that follows it. */
export function commentsOn({ source: { text }, start, end }: Statement): string {
  TRAILING_COMMENT.lastIndex = end;
  const trailing = TRAILING_COMMENT.exec(text)?.[1] ?? '';
  const indent = indentAt(start, text);
  if (indent === null) return trailing;
  const firstLine = start - indent.length;
  let from = firstLine;
  while (from > 1) {
    const above = text.lastIndexOf('\n', from - 2) + 1;
    if (!/^\s*#/.test(text.slice(above, from))) break;
    from = above;
  }
  return text.slice(from, firstLine) + trailing;
}

/** The blanks between the start of a line and `at`; null if there is more. */
export function indentAt(at: number, text: string): string | null {
  let from = at;
  while (text[from - 1] === ' ' || text[from - 1] === '\t') from--;
  return from === 0 || text[from - 1] === '\n' ? text.slice(from, at) : null;
}
