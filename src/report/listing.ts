import { Lines } from '../lexer/lines';
import { escapeText } from './escape';
import { textOfReport, type FileReport, type LocatedFinding, type TestView } from './model';
import type { Palette } from './palette';

const CONTEXT_LINES = 2;
/** How much of an endless line is shown around a test or a finding on it. */
const LINE_REACH = 400;

/** A test, or a stretch of code outside any, with its findings. */
export interface Block {
  readonly view: TestView | null;
  readonly findings: LocatedFinding[];
}

export interface Excerpt {
  readonly text: string;
  readonly firstLine: number;
  /** Where a finding's annotation stands in `text`. */
  readonly offsetOf: (finding: LocatedFinding) => number;
}

export interface ListingStyle {
  readonly excerpt: (block: Block, lines: Lines) => Excerpt;
  readonly label: (finding: LocatedFinding) => string;
}

/** The layout that `annotated` and `git` share: headers, then numbered lines with annotations. */
export function renderListing(
  files: readonly FileReport[],
  style: ListingStyle,
  palette: Palette,
): string {
  const output: string[] = [];
  for (const file of files) {
    if (file.findings.length + file.views.length === 0) continue;
    const lines = new Lines(textOfReport(file));
    output.push(palette.file(`# chainlint: ${escapeText(file.path)}`));
    for (const block of blocksOf(file)) {
      output.push(
        palette.title(
          `# chainlint: ${block.view ? escapeText(block.view.title) : '(outside any test)'}`,
        ),
      );
      output.push(renderBlock(block, style.excerpt(block, lines), style, palette));
    }
  }
  return output.map((line) => `${line}\n`).join('');
}

/** The block's lines as they stand in the file. */
export function fileExcerpt({ view, findings }: Block, lines: Lines): Excerpt {
  let [start, end] = view ? shownRange(view, lines.text) : [Infinity, 0];
  for (const finding of findings) {
    start = Math.min(start, finding.start);
    end = Math.max(end, finding.end);
  }
  const context = view ? 0 : CONTEXT_LINES;
  const lastLine = Math.min(
    lines.lineOf(end) + context,
    lines.lineOf(Math.max(end, lines.text.length - 1)),
  );
  const from = Math.max(
    lines.startOf(Math.max(1, lines.lineOf(start) - context)),
    start - LINE_REACH,
  );
  const to = Math.max(end, Math.min(lines.endOf(lastLine), end + LINE_REACH));
  return {
    text: lines.text.slice(from, to),
    firstLine: lines.lineOf(from),
    offsetOf: (finding) => finding.end - from,
  };
}

/** A body's lines, without the two that hold only its quotes. */
function shownRange({ bodyStart, bodyEnd }: TestView, text: string): [number, number] {
  const body = text.slice(bodyStart, bodyEnd);
  const opening = /^[ \t]*\r?\n/.exec(body)?.[0].length ?? 0;
  const lastBreak = body.lastIndexOf('\n');
  if (lastBreak < opening || body.slice(lastBreak).trim() !== '') {
    return [bodyStart + opening, bodyEnd];
  }
  return [bodyStart + opening, bodyStart + lastBreak - (body[lastBreak - 1] === '\r' ? 1 : 0)];
}

function blocksOf({ views, findings }: FileReport): Block[] {
  const blocks = new Map<number, Block>(views.map((view) => [view.start, { view, findings: [] }]));
  let loose: Block | null = null;
  for (const finding of findings) {
    const { view } = finding;
    const previous: LocatedFinding | undefined = loose?.findings.at(-1);
    const isNear: boolean =
      !view && previous !== undefined && finding.line - previous.endLine <= 2 * CONTEXT_LINES + 1;
    // Half an offset keeps a finding apart from a test that starts at the same place.
    const key = view ? view.start : finding.start - 0.5;
    const block: Block = (isNear ? loose : null) ?? blocks.get(key) ?? { view, findings: [] };
    if (!isNear) blocks.set(key, block);
    block.findings.push(finding);
    loose = view ? null : block;
  }
  return [...blocks].sort(([left], [right]) => left - right).map(([, block]) => block);
}

function renderBlock(
  { findings }: Block,
  { text, firstLine, offsetOf }: Excerpt,
  style: ListingStyle,
  palette: Palette,
): string {
  let lineNumber = firstLine;
  const startLine = (): string => `${palette.lineNumber(String(lineNumber++))} `;
  const show = (code: string): string =>
    code
      .split(/\r?\n/)
      .map((line, index) => (index > 0 ? `\n${startLine()}` : '') + escapeText(line))
      .join('');
  let output = startLine();
  let pos = 0;
  findings.forEach((finding, index) => {
    const offset = offsetOf(finding);
    const mark = style.label(finding);
    const painted = finding.isWarning
      ? palette.warningMark(`${mark} (warning)`)
      : palette.annotation(mark);
    output += `${show(text.slice(pos, offset))} ${painted}`;
    const isShared = index + 1 < findings.length && offsetOf(findings[index + 1]) === offset;
    if (!isShared && /\S/.test(text.charAt(offset))) output += ' ';
    pos = offset;
  });
  return output + show(text.slice(pos));
}
