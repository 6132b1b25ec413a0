import { CodeActionKind, type CodeActionParams } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Lines } from '../lexer/lines';
import type { Diagnostic } from '../lint/diagnostic';
import type { Analysis } from '../lint/linter';
import { repair } from '../lint/repair-loop';
import { applyEdits, insert, type Edit } from '../repair/edit';
import type { Checked } from './workspace';

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.chainlint`;
/** Trying a disable comment takes a run of the linter, and a selection may hold thousands of findings. */
const MAX_FINDINGS_OFFERED = 10;

/** Checks another version of the same document. */
export type Recheck = (text: string) => Checked;

/** An edit that the user may choose, before it is put in the form that the client takes. */
export interface Offer {
  readonly title: string;
  readonly kind: CodeActionKind;
  readonly edits: readonly Edit[];
  readonly diagnostic?: Diagnostic;
  readonly isPreferred?: boolean;
}

export function findOffers(
  document: TextDocument,
  checked: Checked,
  recheck: Recheck,
  { range, context }: CodeActionParams,
): Offer[] {
  const isWanted = (kind: string): boolean =>
    context.only?.some((only) => kind === only || kind.startsWith(`${only}.`)) ?? true;
  const offers: Offer[] = [];
  // The whole line counts, because a finding marks only a statement's last token.
  const isAtHand = ({ start, end }: Diagnostic): boolean =>
    document.positionAt(start).line <= range.end.line &&
    document.positionAt(end).line >= range.start.line;
  const atHand = isWanted(CodeActionKind.QuickFix) ? checked.diagnostics.filter(isAtHand) : [];
  for (const diagnostic of atHand.slice(0, MAX_FINDINGS_OFFERED)) {
    const { rule, fix, suggestion } = diagnostic;
    const quickFix = { kind: CodeActionKind.QuickFix, diagnostic };
    if (fix) {
      const title = `Repair this ${rule} finding`;
      offers.push({ ...quickFix, title, edits: fix.edits, isPreferred: true });
    }
    if (suggestion) {
      offers.push({ ...quickFix, title: `Write '${suggestion.text}'`, edits: [suggestion] });
    }
    const comment = disableComment(diagnostic, checked, recheck);
    if (comment) {
      offers.push({ ...quickFix, title: `Disable ${rule} on this line`, edits: [comment] });
    }
  }
  if (isWanted(FIX_ALL) && checked.diagnostics.some(({ fix }) => fix)) {
    const kind = context.only?.includes(FIX_ALL) ? FIX_ALL : CodeActionKind.SourceFixAll;
    offers.push({
      title: 'Repair all chainlint findings',
      kind,
      edits: repairAll(checked, recheck),
    });
  }
  return offers;
}

/** One edit for each changed line, which keeps cursors and marks elsewhere in place. */
function repairAll(checked: Checked, recheck: Recheck): Edit[] {
  const selections = new Map<Analysis, readonly Diagnostic[]>([
    [checked.analysis, checked.diagnostics],
  ]);
  const analyze = (text: string): Analysis => {
    const { analysis, diagnostics } = recheck(text);
    selections.set(analysis, diagnostics);
    return analysis;
  };
  const before = checked.analysis.file.lines;
  const after = new Lines(
    repair(checked.analysis, analyze, (analysis) => selections.get(analysis) ?? []).text,
  );
  if (after.count !== before.count) {
    return [{ start: 0, end: before.text.length, text: after.text }];
  }
  const edits: Edit[] = [];
  for (let line = 1; line <= before.count; line++) {
    const [start, end] = [before.startOf(line), before.endOf(line)];
    const text = after.text.slice(after.startOf(line), after.endOf(line));
    if (text !== before.text.slice(start, end)) edits.push({ start, end, text });
  }
  return edits;
}

/**
 * A comment is not safe everywhere: not after a backslash, nor inside a string or a here-doc.
 * So each place is tried, and the first that silences the finding and upsets nothing is taken.
 */
function disableComment(
  { rule, end }: Diagnostic,
  { analysis, diagnostics }: Checked,
  recheck: Recheck,
): Edit | undefined {
  if (rule === 'unused-disable') return;
  const { lines } = analysis.file;
  const line = lines.lineOf(end);
  const [lineStart, lineEnd] = [lines.startOf(line), lines.endOf(line)];
  const rest = lines.text.slice(end, lineEnd);
  const comment = `# chainlint disable=${rule}`;
  const directive = /\s#\s*chainlint:?\s*disable=/i.exec(rest);
  const otherComment = rest.search(/\s#/);
  const indent = /^[ \t]*/.exec(lines.text.slice(lineStart, lineEnd))?.[0] ?? '';
  const lineBreak = lines.text.includes('\r\n') ? '\r\n' : '\n';
  const candidates = [
    directive && insert(end + directive.index + directive[0].length, `${rule},`),
    otherComment >= 0 && insert(end + otherComment, ` ${comment}`),
    !rest.endsWith('\\') && insert(lineEnd, ` ${comment}`),
    !/\\\r?\n$/.test(lines.text.slice(Math.max(0, lineStart - 3), lineStart)) &&
      insert(lineStart, `${indent}${comment}${lineBreak}`),
  ].filter((edit) => edit !== null && edit !== false);
  const others = (all: readonly Diagnostic[]): number =>
    all.filter((each) => each.rule !== rule).length;
  return candidates.find((edit) => {
    const result = recheck(applyEdits(lines.text, [edit]));
    return (
      result.diagnostics.length < diagnostics.length &&
      others(result.diagnostics) === others(diagnostics) &&
      result.analysis.parseErrors === analysis.parseErrors
    );
  });
}
