import { extname } from 'node:path';
import { languages, workspace, type ExtensionContext, type TextDocument } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';

/** Not every scheme: the old side of a diff would double each finding. */
const SCRIPTS = ['file', 'untitled'].flatMap((scheme) => [
  { scheme, language: 'shellscript' },
  { scheme, language: 'bats' },
  // Whatever VS Code takes these for. The server passes over those in another language.
  { scheme, pattern: '**/*.{t,bats}' },
]);
/** A test that a runner sources may have no ending and no `#!` line. The server tells it from a note. */
const PLAIN_TEXT = { scheme: 'file', language: 'plaintext' };
const SHELL_LINE = /^#!.*[/\s](?:(?:a|ba|da|k|mk|z)?sh[\d.]*|bats)(?:\s|$)/;

let client: LanguageClient | undefined;

export function activate(context: ExtensionContext): void {
  const switched = new Set<string>();
  const onOpen = (document: TextDocument): void => {
    // A change of language opens the document anew, and the user's own choice must stand.
    if (!switched.has(document.uri.toString()) && isMistakenShell(document)) {
      switched.add(document.uri.toString());
      void languages.setTextDocumentLanguage(document, 'shellscript');
    }
    if (!client && mayBeScript(document)) client = startClient(context);
  };
  context.subscriptions.push(workspace.onDidOpenTextDocument(onOpen));
  workspace.textDocuments.forEach(onOpen);
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}

function mayBeScript(document: TextDocument): boolean {
  const isBare = languages.match(PLAIN_TEXT, document) > 0 && extname(document.fileName) === '';
  return isBare || languages.match(SCRIPTS, document) > 0;
}

/** VS Code takes any `.t` for Perl, and Bats for plain text unless an extension knows better. */
function isMistakenShell(document: TextDocument): boolean {
  const { languageId, fileName } = document;
  const saysShell = SHELL_LINE.test(document.lineAt(0).text);
  if (languageId === 'perl') return fileName.endsWith('.t') && saysShell;
  return languageId === 'plaintext' && (fileName.endsWith('.bats') || saysShell);
}

/** Only the bundled server is ever run, and it runs nothing, so no workspace needs to be trusted. */
function startClient(context: ExtensionContext): LanguageClient {
  const server = { module: context.asAbsolutePath('server.js'), transport: TransportKind.stdio };
  const started = new LanguageClient('chainlint', server, {
    documentSelector: [...SCRIPTS, PLAIN_TEXT],
  });
  // The client shows its own failure to start.
  started.start().catch(() => undefined);
  return started;
}
