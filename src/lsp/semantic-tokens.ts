import type { SemanticTokensClientCapabilities } from 'vscode-languageserver';
import type { ScriptFile } from '../model/script-file';
import { Char, isBlank } from '../lexer/chars';
import { highlight, Kind } from './highlight';

const CARRIAGE_RETURN = 13;
/** The numbers that make a token. The last, its modifiers, stays 0. */
export const FIELDS = 5;

const TYPES: ReadonlyMap<string, Kind> = new Map([
  // Without a token, a plain word would keep the colour of the string that it stands in.
  ['parameter', Kind.Plain],
  ['keyword', Kind.Keyword],
  ['operator', Kind.Operator],
  ['function', Kind.Command],
  ['variable', Kind.Variable],
  ['string', Kind.Text],
  ['comment', Kind.Comment],
]);

/** The types that the client knows; none if it cannot ask for a whole document's tokens. */
export function legendFor(client: SemanticTokensClientCapabilities | undefined): string[] {
  // The protocol demands these fields, but a client that leaves one out is still served the rest.
  const { requests, formats, tokenTypes }: Partial<SemanticTokensClientCapabilities> = client ?? {};
  if (!requests?.full || !formats?.includes('relative')) return [];
  return [...TYPES.keys()].filter((type) => tokenTypes?.includes(type));
}

/** A token for each run of one kind on a line, without blanks at its ends, as the protocol packs it. */
export function semanticTokens(file: ScriptFile, legend: readonly string[]): Uint32Array {
  const { text } = file.lines;
  const kinds = highlight(file);
  const typeOf = new Map(legend.map((type, index) => [TYPES.get(type), index]));
  // Growing a plain array this long takes twice as long as all the rest.
  let data = new Uint32Array(text.length + FIELDS);
  let size = 0;
  let linesPassed = 0;
  // Where the last token starts, or else its line.
  let origin = 0;
  for (let pos = 0; pos < text.length;) {
    const start = pos++;
    const first = text.charCodeAt(start);
    if (isLineBreak(first)) {
      if (first === CARRIAGE_RETURN && text.charCodeAt(pos) === Char.Newline) pos++;
      linesPassed++;
      origin = pos;
      continue;
    }
    const kind = kinds[start];
    if (kind === Kind.None || isBlank(first)) continue;
    let end = pos;
    for (; kinds[pos] === kind && !isLineBreak(text.charCodeAt(pos)); pos++) {
      if (!isBlank(text.charCodeAt(pos))) end = pos + 1;
    }
    const type = typeOf.get(kind);
    if (type === undefined) continue;
    if (size + FIELDS > data.length) data = doubled(data);
    data[size] = linesPassed;
    data[size + 1] = start - origin;
    data[size + 2] = end - start;
    data[size + 3] = type;
    size += FIELDS;
    linesPassed = 0;
    origin = start;
  }
  return data.subarray(0, size);
}

function doubled(data: Uint32Array): Uint32Array<ArrayBuffer> {
  const larger = new Uint32Array(data.length * 2);
  larger.set(data);
  return larger;
}

/** To an editor, a carriage return alone ends a line too. */
function isLineBreak(code: number): boolean {
  return code === Char.Newline || code === CARRIAGE_RETURN;
}
