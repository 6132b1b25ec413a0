// How much of a terminal's line a text takes.
import type * as stringWidth from 'string-width';

const PRINTABLE_ASCII = /^[\t -~]*$/;
/** A short piece of quoted code counts as one word. */
const WORD = /'[^']{1,24}'\S*|\S+/g;
let segmenter: Intl.Segmenter | undefined;

/** For text that is escaped already, and not painted yet. */
export function widthOf(text: string): number {
  if (PRINTABLE_ASCII.test(text)) return text.length;
  return (require('string-width') as typeof stringWidth).default(text);
}

/** Characters as a reader counts them: a letter comes with its accents. */
export function graphemesOf(text: string): string[] {
  if (PRINTABLE_ASCII.test(text)) return text.split('');
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

/** Breaks at blanks only, so that a long name can still be copied. */
export function wrap(text: string, width: number): string[] {
  if (widthOf(text) <= width) return [text];
  const rows: string[] = [];
  for (const [word] of text.matchAll(WORD)) {
    const longer = `${rows.at(-1)} ${word}`;
    if (rows.length > 0 && widthOf(longer) <= width) rows[rows.length - 1] = longer;
    else rows.push(word);
  }
  return rows;
}
