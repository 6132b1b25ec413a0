import { Char } from './chars';
import type { Source } from './source';
import type { Heredoc } from './tokens';

interface Tolerance {
  /** What chainlint.pl accepts and no shell does: spaces before the tag of a `<<-`, and a tag on a spliced line. */
  readonly lenient: boolean;
  /** Inside `$( )`, bash lets the `)` follow the tag. */
  readonly inSubstitution: boolean;
}

/** The start of the line that ends `heredoc`, or -1. */
export function findTerminator(
  source: Source,
  heredoc: Heredoc<unknown>,
  from: number,
  end: number,
  { lenient, inSubstitution }: Tolerance,
): number {
  const { codes } = source;
  const { tag, stripsTabs } = heredoc;
  // Cut, so that the search for a missing tag stops at the end of the body.
  const text = source.text.slice(0, end);
  for (let next = from; next < end;) {
    const found = text.indexOf(tag, next);
    if (found < 0) break;
    let lineStart = found;
    while (lineStart > next && codes[lineStart - 1] !== Char.Newline) lineStart--;
    const lineEnd = source.find('\n', found, end);
    let pos = lineStart;
    while (stripsTabs && pos < lineEnd) {
      if (codes[pos] !== Char.Tab && !(lenient && codes[pos] === Char.Space)) break;
      pos++;
    }
    const isSpliced = heredoc.expands && !lenient && followsSplice(codes, from, lineStart);
    if (!isSpliced && text.startsWith(tag, pos)) {
      const tagEnd = pos + tag.length;
      if (tagEnd === lineEnd) return lineStart;
      if (inSubstitution && /^[ \t]*\)/.test(text.slice(tagEnd, lineEnd))) return lineStart;
    }
    next = lineEnd + 1;
  }
  return -1;
}

function followsSplice(codes: Uint8Array, from: number, lineStart: number): boolean {
  const newline = lineStart - 1;
  let pos = newline;
  while (pos > from && codes[pos - 1] === Char.Backslash) pos--;
  return (newline - pos) % 2 === 1;
}
