import { Char } from './chars';
import type { Source } from './source';
import type { Heredoc } from './tokens';

/**
 * The start of the line that ends `heredoc`, or -1.
 * `lenient` accepts what chainlint.pl accepts and no shell does: spaces before the tag of a `<<-`,
 * and a tag on a spliced line.
 */
export function findTerminator(
  source: Source,
  heredoc: Heredoc<unknown>,
  from: number,
  end: number,
  lenient: boolean,
): number {
  const { codes, text } = source;
  const { tag, stripsTabs } = heredoc;
  let spliced = false;
  for (let lineStart = from; lineStart < end;) {
    const lineEnd = source.find('\n', lineStart, end);
    let pos = lineStart;
    while (stripsTabs && pos < lineEnd) {
      if (codes[pos] !== Char.Tab && !(lenient && codes[pos] === Char.Space)) break;
      pos++;
    }
    if (!spliced && lineEnd - pos === tag.length && text.startsWith(tag, pos)) return lineStart;
    spliced = heredoc.expands && !lenient && endsInSplice(codes, lineStart, lineEnd);
    lineStart = lineEnd + 1;
  }
  return -1;
}

function endsInSplice(codes: Uint8Array, lineStart: number, lineEnd: number): boolean {
  let pos = lineEnd;
  while (pos > lineStart && codes[pos - 1] === Char.Backslash) pos--;
  return (lineEnd - pos) % 2 === 1;
}
