import { firstIndex } from '../support/binary-search';
import { Char } from './chars';

/** A run of a derived text, and the run of its parent's text that it came from. */
export interface Segment {
  readonly start: number;
  readonly parentStart: number;
  readonly parentEnd: number;
  /** Copied one to one, as opposed to a single character spelt as an escape. */
  readonly verbatim: boolean;
  /** Inside quotes in the parent, where blanks and operators are just text. */
  readonly quoted: boolean;
}

/** A stretch of some source. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

const WIDE_CHARACTER = /[\u0100-\uffff]/g;

/**
 * Shell code to be lexed: a file, or what is left of part of its parent after unquoting.
 * The lexer reads `codes`, one byte for each UTF-16 unit of `text`, between `start` and `end`.
 */
export class Source implements Span {
  constructor(
    readonly text: string,
    readonly codes: Uint8Array,
    readonly start: number,
    readonly end: number,
    readonly parent: Source | null,
    /** Null where offsets are the parent's own. */
    readonly segments: readonly Segment[] | null,
  ) {}

  static fromText(text: string, codes = codesOf(text)): Source {
    return new Source(text, codes, 0, text.length, null, null);
  }

  get source(): Source {
    return this;
  }

  /** Part of this source as code of its own. Nothing is copied. */
  window(start: number, end: number): Source {
    return new Source(this.text, this.codes, start, end, this, null);
  }

  /** The next `character` that the lexer can see before `end`, or `end`. */
  find(character: string, from: number, end: number): number {
    const code = character.charCodeAt(0);
    let found = this.text.indexOf(character, from);
    while (found >= 0 && found < end && this.codes[found] !== code) {
      found = this.text.indexOf(character, found + 1);
    }
    return found < 0 || found > end ? end : found;
  }

  /** The segment that holds the character at `offset`. */
  segmentAt(offset: number): Segment | undefined {
    const { segments } = this;
    return segments?.[Math.max(0, firstIndex(segments, ({ start }) => start > offset) - 1)];
  }

  /** Where, in the parent, the character at `offset` starts. */
  parentStart(offset: number): number {
    const segment = this.segmentAt(offset);
    if (!segment) return offset;
    if (offset >= this.end) return segment.parentEnd;
    return segment.parentStart + (segment.verbatim ? offset - segment.start : 0);
  }

  /** Where, in the parent, the character before `offset` ends. */
  parentEnd(offset: number): number {
    const segment = this.segmentAt(offset - 1);
    if (!segment) return offset;
    if (offset <= this.start) return segment.parentStart;
    return segment.verbatim ? segment.parentStart + offset - segment.start : segment.parentEnd;
  }
}

function codesOf(text: string): Uint8Array {
  const codes = Buffer.from(text, 'latin1');
  // Cut to a byte, U+0127 would pass for a quote.
  while (WIDE_CHARACTER.test(text)) codes[WIDE_CHARACTER.lastIndex - 1] = Char.Ordinary;
  return codes;
}

export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end);
}

/** The same stretch in `ancestor`, or in the file if no such source lies on the way there. */
export function liftSpan(span: Span, ancestor: Source | null = null): Span {
  let { source, start, end } = span;
  while (source !== ancestor && source.parent) {
    end = source.parentEnd(end);
    start = Math.min(source.parentStart(start), end);
    source = source.parent;
  }
  return { source, start, end };
}
