import {
  DiagnosticSeverity,
  type Diagnostic as LspDiagnostic,
  type Range,
  type TextEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic } from '../lint/linter';
import type { Edit } from '../repair/edit';

export const SOURCE = 'chainlint';

export function toRange(
  document: TextDocument,
  { start, end }: Pick<Edit, 'start' | 'end'>,
): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function toDiagnostic(document: TextDocument, diagnostic: Diagnostic): LspDiagnostic {
  const { rule, report } = diagnostic;
  return {
    range: toRange(document, diagnostic),
    severity: DiagnosticSeverity.Error,
    source: SOURCE,
    code: rule,
    message: report.message,
  };
}

export function toTextEdits(document: TextDocument, edits: readonly Edit[]): TextEdit[] {
  return edits.map((edit) => ({ range: toRange(document, edit), newText: edit.text }));
}
