import {
  CodeActionKind,
  MarkupKind,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type ServerCapabilities,
} from 'vscode-languageserver';
import { FIX_ALL } from './actions';
import { legendFor } from './semantic-tokens';

export const APPLY_COMMAND = 'chainlint.applyEdits';

/** What a client can take. What it does not declare, it cannot. */
export interface ClientSupport {
  /** An edit travels in a code action, or is sent when a command is run, or has no way to go. */
  readonly actions: 'literals' | 'commands' | 'none';
  readonly preferredActions: boolean;
  readonly versionedEdits: boolean;
  readonly versionedDiagnostics: boolean;
  readonly relatedInformation: boolean;
  readonly hierarchicalSymbols: boolean;
  readonly hoverMarkup: MarkupKind | undefined;
  /** The types of semantic token that both sides know. */
  readonly tokenTypes: string[];
  readonly tokenDeltas: boolean;
  readonly tokenRefresh: boolean;
}

export function clientSupport({ textDocument, workspace }: ClientCapabilities): ClientSupport {
  const { codeAction, documentSymbol, hover, publishDiagnostics } = textDocument ?? {};
  const fullTokens = textDocument?.semanticTokens?.requests?.full;
  const withoutLiterals = workspace?.applyEdit ? 'commands' : 'none';
  return {
    actions: codeAction?.codeActionLiteralSupport ? 'literals' : withoutLiterals,
    preferredActions: codeAction?.isPreferredSupport ?? false,
    versionedEdits: workspace?.workspaceEdit?.documentChanges ?? false,
    versionedDiagnostics: publishDiagnostics?.versionSupport ?? false,
    relatedInformation: publishDiagnostics?.relatedInformation ?? false,
    hierarchicalSymbols: documentSymbol?.hierarchicalDocumentSymbolSupport ?? false,
    // The client lists its favourite first.
    hoverMarkup: hover?.contentFormat?.find((kind) => MarkupKind.is(kind)),
    tokenTypes: legendFor(textDocument?.semanticTokens),
    tokenDeltas: typeof fullTokens === 'object' && fullTokens?.delta === true,
    tokenRefresh: workspace?.semanticTokens?.refreshSupport ?? false,
  };
}

export function serverCapabilities({
  actions,
  tokenTypes,
  tokenDeltas,
}: ClientSupport): ServerCapabilities {
  const codeActionKinds = [CodeActionKind.QuickFix, CodeActionKind.SourceFixAll, FIX_ALL];
  return {
    textDocumentSync: {
      openClose: true,
      change: TextDocumentSyncKind.Incremental,
      save: { includeText: false },
    },
    // Only a client that takes literals may be told of kinds.
    codeActionProvider: actions === 'literals' ? { codeActionKinds } : actions === 'commands',
    executeCommandProvider: actions === 'commands' ? { commands: [APPLY_COMMAND] } : undefined,
    hoverProvider: true,
    documentSymbolProvider: true,
    semanticTokensProvider:
      tokenTypes.length > 0
        ? { legend: { tokenTypes, tokenModifiers: [] }, full: { delta: tokenDeltas } }
        : undefined,
  };
}
