import { Char } from './chars';
import { Source, type Segment } from './source';

/** Assembles a source from pieces of its parent, keeping the way back. */
export class SourceBuilder {
  private text = '';
  private readonly codes: Uint8Array;
  private readonly segments: Segment[] = [];

  /** Unquoting never lengthens a text, so `start` and `end` bound the result. */
  constructor(
    private readonly parent: Source,
    private readonly start: number,
    end: number,
  ) {
    this.codes = Buffer.allocUnsafe(end - start);
  }

  copy(start: number, end: number, quoted: boolean): void {
    if (start >= end) return;
    this.codes.set(this.parent.codes.subarray(start, end), this.text.length);
    this.append(this.parent.text.slice(start, end), start, end, true, quoted);
  }

  /** Keeps an expansion's text for display, and hides it from the lexer. */
  opaque(start: number, end: number, quoted: boolean): void {
    this.codes.fill(Char.Opaque, this.text.length, this.text.length + end - start);
    this.append(this.parent.text.slice(start, end), start, end, true, quoted);
  }

  /** One character that the parent spells as `start` to `end`. */
  escape(code: number, start: number, end: number, quoted: boolean): void {
    this.codes[this.text.length] = Math.min(code, Char.Ordinary);
    this.append(String.fromCharCode(code), start, end, false, quoted);
  }

  finish(): Source {
    if (this.segments.length === 0) return this.parent.window(this.start, this.start);
    return new Source(this.text, this.codes, 0, this.text.length, this.parent, this.segments);
  }

  private append(text: string, from: number, to: number, verbatim: boolean, quoted: boolean): void {
    const start = this.text.length;
    this.segments.push({ start, parentStart: from, parentEnd: to, verbatim, quoted });
    this.text += text;
  }
}

/** A file as the lexer should see it: no byte-order mark, and LF for CRLF. */
export function scriptSource(text: string, ascii?: Uint8Array): Source {
  const file = Source.fromText(text, ascii);
  let start = text.startsWith('\ufeff') ? 1 : 0;
  let carriageReturn = text.indexOf('\r\n');
  if (carriageReturn < 0) return file.window(start, text.length);
  const builder = new SourceBuilder(file, start, text.length);
  for (; carriageReturn >= 0; carriageReturn = text.indexOf('\r\n', start)) {
    builder.copy(start, carriageReturn, true);
    start = carriageReturn + 1;
  }
  builder.copy(start, text.length, true);
  return builder.finish();
}
