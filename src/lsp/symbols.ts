import { SymbolKind, type DocumentSymbol, type SymbolInformation } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { liftSpan } from '../lexer/source';
import type { Script } from '../parser/script-parser';
import { titleOf, type Test } from '../parser/test-calls';
import type { ClientSupport } from './capabilities';
import { toRange } from './convert';

export function documentSymbols(
  document: TextDocument,
  { tests, list }: Script,
  client: ClientSupport,
): DocumentSymbol[] | SymbolInformation[] {
  const symbols = tests
    .filter(({ inline }) => inline !== list)
    .map((test) => toSymbol(document, test));
  if (client.hierarchicalSymbols) return symbols;
  const { uri } = document;
  return symbols.map(({ name, kind, range }) => ({ name, kind, location: { uri, range } }));
}

function toSymbol(document: TextDocument, test: Test): DocumentSymbol {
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
}
