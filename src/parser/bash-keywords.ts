// Words that bash or ksh reserves and dash does not. They are keywords only where what follows shows it.
import type { Lexer } from '../lexer/lexer';
import { Token } from '../lexer/tokens';
import type { List } from './tree';

const COMPOUND = String.raw`(?:(?:[{!]|\[\[|for|while|until|if|case|select)\s|\((?!\s*\)))`;
/** Only a `(` needs no blank before it: `-p{` is one word. */
const BEFORE_COMPOUND = String.raw`(?=(?:[ \t]+|(?=\())${COMPOUND})`;
const PREFIXES: Readonly<Record<string, RegExp>> = {
  time: new RegExp(String.raw`^(?:[ \t]+-p)?(?:[ \t]+--)?${BEFORE_COMPOUND}`),
  coproc: new RegExp(String.raw`^(?:[ \t]+\w+\b)??${BEFORE_COMPOUND}`),
  namespace: /^[ \t]+[\w.]+(?=[ \t]+\{\s)/,
};
const SELECT_HEADER = /^[ \t]+\w+(?:\s+in[\s;]|\s*[;\s]\s*do\s)/;
const LOOKAHEAD = 80;

export function mayBeBashKeyword(name: string): boolean {
  return name === 'time' || name === 'select' || name === 'coproc' || name === 'namespace';
}

/** Extends `time`, `coproc` or `namespace` over its options or name, if a compound command follows those. */
export function readCompoundPrefix(lexer: Lexer<List>): boolean {
  if (!lexer.is(Token.Word) || !Object.hasOwn(PREFIXES, lexer.name)) return false;
  const options = PREFIXES[lexer.name].exec(textAhead(lexer))?.[0];
  lexer.pos += options?.length ?? 0;
  return options !== undefined;
}

/** `select` has the grammar of `for`. */
export function readSelect(lexer: Lexer<List>): void {
  if (lexer.isWord('select') && SELECT_HEADER.test(textAhead(lexer))) lexer.token = Token.For;
}

function textAhead({ source, pos }: Lexer<List>): string {
  return source.text.slice(pos, Math.min(pos + LOOKAHEAD, source.end));
}
