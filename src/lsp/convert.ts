import {
  DiagnosticSeverity,
  type Diagnostic as LspDiagnostic,
  type Range,
  type TextEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { nameOfLibrary, notesOnLibraries } from '../lint/library-notes';
import type { ScriptFile } from '../model/script-file';
import type { Diagnostic } from '../lint/diagnostic';
import { cureFor } from '../project/library-cure';
import type { Edit } from '../repair/edit';
import type { ClientSupport } from './capabilities';
import type { Checked } from './workspace';

export const SOURCE = 'chainlint';

export function toRange(
  document: TextDocument,
  { start, end }: Pick<Edit, 'start' | 'end'>,
): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function toDiagnostic(
  document: TextDocument,
  diagnostic: Diagnostic,
  { warningRules }: Checked,
  client: ClientSupport,
): LspDiagnostic {
  const { rule, report } = diagnostic;
  const related = client.relatedInformation ? diagnostic.related : null;
  return {
    range: toRange(document, diagnostic),
    severity: warningRules.has(rule) ? DiagnosticSeverity.Warning : DiagnosticSeverity.Error,
    source: SOURCE,
    code: rule,
    message: report.message,
    ...(related && {
      relatedInformation: [
        {
          location: { uri: document.uri, range: toRange(document, related) },
          message: related.message,
        },
      ],
    }),
  };
}

/** A hint on each command that leads to a library which is not found. */
export function toHints(document: TextDocument, file: ScriptFile): LspDiagnostic[] {
  return notesOnLibraries(file).map((gap) => ({
    range: toRange(document, gap.via ?? { start: 0, end: 0 }),
    severity: DiagnosticSeverity.Hint,
    source: SOURCE,
    message: `library ${nameOfLibrary(gap)} not found, which weakens the checks of this script; ${cureFor(gap.references.length === 0)}`,
  }));
}

export function toTextEdits(document: TextDocument, edits: readonly Edit[]): TextEdit[] {
  return edits.map((edit) => ({ range: toRange(document, edit), newText: edit.text }));
}
