import {
  DiagnosticSeverity,
  SymbolKind,
  type Diagnostic as LspDiagnostic,
  type DocumentSymbol,
  type Range,
  type TextEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { liftSpan } from '../lexer/source';
import type { Diagnostic } from '../lint';
import type { Script } from '../parser/script-parser';
import { titleOf } from '../parser/test-calls';
import type { Edit } from '../rules/rule';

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

export function toSymbols(document: TextDocument, { tests }: Script): DocumentSymbol[] {
  return tests.map((test) => {
    const { command, bodyWord, operands, title } = test;
    const call = liftSpan(command);
    const end = Math.max(call.end, liftSpan(bodyWord ?? command).end);
    return {
      // Clients refuse a symbol with a blank name.
      name: titleOf(test).replace(/\s+/g, ' ').trim() || '(untitled test)',
      kind: SymbolKind.Function,
      range: toRange(document, { start: call.start, end }),
      selectionRange: toRange(document, title && operands.includes(title) ? liftSpan(title) : call),
    };
  });
}
