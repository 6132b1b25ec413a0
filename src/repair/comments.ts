import type { List, Statement } from '../parser/tree';

/** The comment lines right above a statement, and what follows it on its last line. */
export function commentsOn({ start, end }: Statement, { source }: List): string {
  const { text } = source;
  const startOfLine = (at: number): number => (at > 0 ? text.lastIndexOf('\n', at - 1) + 1 : 0);
  const firstLine = startOfLine(start);
  let from = firstLine;
  while (from > 0 && /^\s*#/.test(text.slice(startOfLine(from - 1), from))) {
    from = startOfLine(from - 1);
  }
  return text.slice(from, firstLine) + text.slice(end, source.find('\n', end, source.end));
}
