import { MarkupKind, type Hover, type Position } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { explainInMarkdown, explainInText } from '../report/rule-help';
import { ruleNamed } from '../rules/registry';
import type { ClientSupport } from './capabilities';
import { toRange } from './convert';
import type { Checked } from './workspace';

export function hover(
  document: TextDocument,
  { diagnostics }: Checked,
  position: Position,
  { hoverMarkup: kind }: ClientSupport,
): Hover | null {
  const offset = document.offsetAt(position);
  const found = diagnostics.filter(({ start, end }) => start <= offset && offset <= end);
  if (found.length === 0) return null;
  const explain = kind === MarkupKind.Markdown ? explainInMarkdown : explainInText;
  const value = [...new Set(found.map(({ rule }) => rule))]
    .map((rule) => explain(ruleNamed(rule)))
    .join('\n');
  // Every client takes a bare string, and the plain text reads well as Markdown too.
  return { contents: kind ? { kind, value } : value, range: toRange(document, found[0]) };
}
