import { firstIndex } from '../support/binary-search';

/** Offsets to lines and columns, both from 1. Does no work until it is asked. */
export class Lines {
  private starts: number[] | null = null;

  constructor(readonly text: string) {}

  get count(): number {
    return this.lineStarts().length;
  }

  lineOf(offset: number): number {
    return Math.max(
      1,
      firstIndex(this.lineStarts(), (start) => start > offset),
    );
  }

  columnOf(offset: number): number {
    return offset - this.startOf(this.lineOf(offset)) + 1;
  }

  startOf(line: number): number {
    return this.lineStarts()[line - 1];
  }

  /** Before the line's LF or CRLF. */
  endOf(line: number): number {
    if (line >= this.count) return this.text.length;
    const newline = this.startOf(line + 1) - 1;
    return this.text[newline - 1] === '\r' ? newline - 1 : newline;
  }

  private lineStarts(): number[] {
    if (this.starts) return this.starts;
    const { text } = this;
    const starts = [text.startsWith('\ufeff') ? 1 : 0];
    for (let pos = text.indexOf('\n'); pos >= 0; pos = text.indexOf('\n', pos + 1)) {
      starts.push(pos + 1);
    }
    return (this.starts = starts);
  }
}
