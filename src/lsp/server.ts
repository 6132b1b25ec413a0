import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  CodeActionKind,
  createConnection,
  MarkupKind,
  MessageType,
  ShowMessageNotification,
  TextDocuments,
  TextDocumentSyncKind,
  type CodeAction,
  type CodeActionParams,
  type Connection,
  type Hover,
  type HoverParams,
  type InitializeResult,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { version } from '../../package.json';
import { describeError } from '../errors';
import { explainInMarkdown } from '../report/rule-help';
import { ruleNamed } from '../rules/registry';
import type { Overrides } from '../run/project';
import { codeActions, FIX_ALL } from './actions';
import { SOURCE, toDiagnostic, toRange, toSymbols } from './convert';
import { Workspace, type Checked } from './workspace';

/** Not every client can watch files for a server, so the settings are looked at this often. */
const POLL_MILLISECONDS = 1000;

const INITIALIZE_RESULT: InitializeResult = {
  serverInfo: { name: SOURCE, version },
  capabilities: {
    textDocumentSync: {
      openClose: true,
      change: TextDocumentSyncKind.Incremental,
      save: { includeText: false },
    },
    codeActionProvider: {
      codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.SourceFixAll, FIX_ALL],
    },
    hoverProvider: true,
    documentSymbolProvider: true,
  },
};

export function serve(overrides: Overrides): void {
  new Server(createConnection(process.stdin, process.stdout), overrides).listen();
}

class Server {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly workspace: Workspace;
  /** The last message about each file, so that a standing problem is shown once. */
  private readonly complaints = new Map<string, string>();

  constructor(
    private readonly connection: Connection,
    overrides: Overrides,
  ) {
    this.workspace = new Workspace(overrides, (path, message) => this.complain(path, message));
  }

  listen(): void {
    const { connection, documents } = this;
    connection.onInitialize(() => INITIALIZE_RESULT);
    documents.onDidChangeContent(({ document }) => this.update(document));
    documents.onDidSave(({ document }) => this.update(document));
    documents.onDidClose(({ document: { uri } }) => {
      this.complaints.delete(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
    });
    connection.onDidChangeWatchedFiles(() => this.update(null));
    connection.onDidChangeConfiguration(() => this.update(null));
    setInterval(() => this.update(null), POLL_MILLISECONDS).unref();
    connection.onCodeAction((params) => this.codeActions(params));
    connection.onHover((params) => this.hover(params));
    connection.onDocumentSymbol(({ textDocument }) =>
      this.withChecked(textDocument.uri, (document, { analysis }) =>
        toSymbols(document, analysis.file.script),
      ),
    );
    documents.listen(connection);
    connection.listen();
  }

  /** Publishes the diagnostics of the document that changed, or of all if the settings did. */
  private update(changed: TextDocument | null): void {
    const stale = this.workspace.refresh()
      ? this.documents.all()
      : [changed].filter((each) => each !== null);
    for (const { uri, version: documentVersion } of stale) {
      const diagnostics = this.withChecked(uri, (document, checked) =>
        checked.diagnostics.map((each) => toDiagnostic(document, each)),
      );
      void this.connection.sendDiagnostics({
        uri,
        version: documentVersion,
        diagnostics: diagnostics ?? [],
      });
    }
  }

  private codeActions(params: CodeActionParams): CodeAction[] | null {
    return this.withChecked(params.textDocument.uri, (document, checked) => {
      const recheck = (text: string): Checked =>
        this.workspace.check(text, pathOf(document.uri)) ?? checked;
      return codeActions(document, checked, recheck, params);
    });
  }

  private hover({ textDocument, position }: HoverParams): Hover | null {
    return this.withChecked(textDocument.uri, (document, { diagnostics }) => {
      const offset = document.offsetAt(position);
      const found = diagnostics.filter(({ start, end }) => start <= offset && offset <= end);
      if (found.length === 0) return null;
      const value = [...new Set(found.map(({ rule }) => rule))]
        .map((rule) => explainInMarkdown(ruleNamed(rule)))
        .join('\n');
      return { contents: { kind: MarkupKind.Markdown, value }, range: toRange(document, found[0]) };
    });
  }

  /** A check takes a millisecond or two, so no result is kept to go stale. */
  private withChecked<Result>(
    uri: string,
    use: (document: TextDocument, checked: Checked) => Result,
  ): Result | null {
    const document = this.documents.get(uri);
    if (!document) return null;
    try {
      const checked = this.workspace.check(document.getText(), pathOf(uri));
      this.complain(uri, null);
      return checked && use(document, checked);
    } catch (error) {
      this.complain(uri, `${pathOf(uri)}: ${describeError(error)}`);
      return null;
    }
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
