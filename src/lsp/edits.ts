// How an offered edit reaches the client.
import {
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  TextEdit,
  type CodeAction,
  type Command,
  type Connection,
  type ExecuteCommandParams,
  type TextDocuments,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Offer } from './actions';
import { APPLY_COMMAND, type ClientSupport } from './capabilities';
import { toDiagnostic, toTextEdits } from './convert';
import type { Checked } from './workspace';

export function toAction(
  document: TextDocument,
  { title, kind, edits, diagnostic, isPreferred }: Offer,
  checked: Checked,
  client: ClientSupport,
): CodeAction | Command {
  const textEdits = toTextEdits(document, edits);
  if (client.actions !== 'literals') {
    return {
      title,
      command: APPLY_COMMAND,
      arguments: [document.uri, document.version, textEdits],
    };
  }
  return {
    title,
    kind,
    edit: toWorkspaceEdit(document, textEdits, client),
    diagnostics: diagnostic && [toDiagnostic(document, diagnostic, checked, client)],
    isPreferred: client.preferredActions ? isPreferred : undefined,
  };
}

/** Runs a command that `toAction` made, unless the text has changed since. */
export async function runCommand(
  { command, arguments: args }: ExecuteCommandParams,
  documents: TextDocuments<TextDocument>,
  { workspace }: Connection,
  client: ClientSupport,
): Promise<void> {
  const [uri, version, edits] = Array.isArray(args) ? (args as unknown[]) : [];
  const isOffered = command === APPLY_COMMAND && client.actions === 'commands';
  if (!isOffered || typeof uri !== 'string' || !isEditList(edits)) {
    throw new ResponseError(ErrorCodes.InvalidParams, `${command}: no such command was offered`);
  }
  const document = documents.get(uri);
  if (!document || document.version !== version) {
    const message = `${uri} has changed since this edit was offered`;
    throw new ResponseError(LSPErrorCodes.ContentModified, message);
  }
  const edit = toWorkspaceEdit(document, edits, client);
  const { applied, failureReason = 'the editor refused' } = await workspace.applyEdit({ edit });
  if (!applied) {
    throw new ResponseError(LSPErrorCodes.RequestFailed, `${uri} was not edited: ${failureReason}`);
  }
}

/** The version lets a client refuse an edit that was made for an older text. */
function toWorkspaceEdit(
  { uri, version }: TextDocument,
  edits: TextEdit[],
  client: ClientSupport,
): WorkspaceEdit {
  return client.versionedEdits
    ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
    : { changes: { [uri]: edits } };
}

function isEditList(value: unknown): value is TextEdit[] {
  return Array.isArray(value) && value.every((each) => TextEdit.is(each));
}
