import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  createConnection,
  MessageType,
  SemanticTokensRefreshRequest,
  ShowMessageNotification,
  TextDocuments,
  type CodeAction,
  type CodeActionParams,
  type Command,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { version } from '../../package.json';
import type { Overrides } from '../project/project';
import { describeError } from '../support/errors';
import { findOffers } from './actions';
import { clientSupport, serverCapabilities } from './capabilities';
import { SOURCE, toDiagnostic, toHints } from './convert';
import { runCommand, toAction } from './edits';
import { hover } from './hover';
import { Lifecycle } from './lifecycle';
import { semanticTokens } from './semantic-tokens';
import { SentTokens } from './sent-tokens';
import { documentSymbols } from './symbols';
import { Workspace, type Checked } from './workspace';

/** Not every client can watch files for a server, so the files that findings rest on are looked at this often. */
const POLL_MILLISECONDS = 1000;

export function serve(overrides: Overrides): void {
  new Server(overrides).listen();
}

class Server {
  private readonly lifecycle = new Lifecycle();
  private readonly connection = createConnection(process.stdin, process.stdout, {
    messageStrategy: this.lifecycle,
  });
  private client = clientSupport({});
  private readonly documents = new TextDocuments(TextDocument);
  private readonly workspace: Workspace;
  /** Kept for the requests that follow an edit. `update` drops what is stale. */
  private readonly checks = new WeakMap<TextDocument, Checked | null>();
  /** Most changes to the files around a document make no difference to it, and are not sent. */
  private readonly published = new WeakMap<TextDocument, string>();
  private readonly sentTokens = new SentTokens();
  /** The last message about each file, so that a standing problem is shown once. */
  private readonly complaints = new Map<string, string>();

  constructor(overrides: Overrides) {
    this.workspace = new Workspace(overrides, (path, message) => this.complain(path, message));
  }

  listen(): void {
    const { connection, documents } = this;
    this.lifecycle.listen(connection, ({ capabilities }) => {
      this.client = clientSupport(capabilities);
      return {
        serverInfo: { name: SOURCE, version },
        capabilities: serverCapabilities(this.client),
      };
    });
    documents.onDidChangeContent(({ document }) => {
      const isNew = !this.checks.has(document);
      this.update(document, isNew || this.workspace.isQuickToRefresh);
    });
    documents.onDidSave(({ document }) => this.update(document));
    documents.onDidClose(({ document: { uri } }) => {
      this.complaints.delete(uri);
      this.sentTokens.forget(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
    });
    connection.onDidChangeWatchedFiles(() => this.update(null));
    connection.onDidChangeConfiguration(() => this.update(null));
    setInterval(() => this.update(null), POLL_MILLISECONDS).unref();
    connection.onCodeAction((params) => this.codeActions(params));
    connection.onExecuteCommand((params) => runCommand(params, documents, connection, this.client));
    connection.onHover(({ textDocument, position }) =>
      this.withChecked(textDocument.uri, (document, checked) =>
        hover(document, checked, position, this.client),
      ),
    );
    connection.onDocumentSymbol(({ textDocument }) =>
      this.withChecked(textDocument.uri, (document, { analysis }) =>
        documentSymbols(document, analysis.file.script, this.client),
      ),
    );
    connection.languages.semanticTokens.on(({ textDocument: { uri } }) =>
      this.sentTokens.whole(uri, this.tokens(uri)),
    );
    connection.languages.semanticTokens.onDelta(({ textDocument: { uri }, previousResultId }) =>
      this.sentTokens.since(previousResultId, uri, this.tokens(uri)),
    );
    documents.listen(connection);
    connection.listen();
  }

  /** Publishes the diagnostics of the document that changed, or of all if a file that they rest on did. */
  private update(changed: TextDocument | null, looksAtDisk = true): void {
    if (!this.lifecycle.isRunning) return;
    const onDisk = looksAtDisk ? this.workspace.refresh() : null;
    const stale = onDisk ? this.documents.all() : [changed].filter((each) => each !== null);
    for (const document of stale) {
      const { uri } = document;
      this.checks.delete(document);
      const diagnostics = this.withChecked(uri, (_, checked) => [
        ...checked.diagnostics.map((each) => toDiagnostic(document, each, checked, this.client)),
        ...toHints(document, checked.analysis.file),
      ]);
      const json = JSON.stringify(diagnostics ?? []);
      const isBystander = onDisk === 'other files' && document !== changed;
      if (isBystander && this.published.get(document) === json) continue;
      this.published.set(document, json);
      void this.connection.sendDiagnostics({
        uri,
        version: this.client.versionedDiagnostics ? document.version : undefined,
        diagnostics: diagnostics ?? [],
      });
    }
    // Settings say which calls are tests. A client that refuses asks again at the next edit.
    if (onDisk && this.client.tokenRefresh) {
      this.connection.sendRequest(SemanticTokensRefreshRequest.type).catch(() => undefined);
    }
  }

  private codeActions(params: CodeActionParams): (CodeAction | Command)[] | null {
    if (this.client.actions === 'none') return [];
    return this.withChecked(params.textDocument.uri, (document, checked) => {
      const recheck = (text: string): Checked => this.check(document, text) ?? checked;
      return findOffers(document, checked, recheck, params).map((offer) =>
        toAction(document, offer, checked, this.client),
      );
    });
  }

  private tokens(uri: string): Uint32Array {
    const tokens = this.withChecked(uri, (_, { analysis }) =>
      semanticTokens(analysis.file, this.client.tokenTypes),
    );
    return tokens ?? new Uint32Array();
  }

  private withChecked<Result>(
    uri: string,
    use: (document: TextDocument, checked: Checked) => Result,
  ): Result | null {
    const document = this.documents.get(uri);
    if (!document) return null;
    try {
      const checked = this.checks.get(document) ?? this.check(document, document.getText());
      this.checks.set(document, checked);
      this.complain(uri, null);
      return checked && use(document, checked);
    } catch (error) {
      this.complain(uri, `${pathOf(uri)}: ${describeError(error)}`);
      return null;
    }
  }

  private check({ uri, languageId }: TextDocument, text: string): Checked | null {
    return this.workspace.check(text, pathOf(uri), languageId);
  }

  private complain(subject: string, message: string | null): void {
    if (message === null) {
      this.complaints.delete(subject);
    } else if (this.complaints.get(subject) !== message) {
      this.complaints.set(subject, message);
      void this.connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Error,
        message: `${SOURCE}: ${message}`,
      });
    }
  }
}

/** A buffer that has no file takes the settings of the server's directory. */
function pathOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return resolve('untitled');
  }
}
