import { Char, endsWord } from '../lexer/chars';
import type { SyntaxProblem } from '../lexer/notes';
import type { Source } from '../lexer/source';
import { WordFlag } from '../lexer/tokens';
import { hasLiteralText } from '../lexer/unquote';
import type { Link } from '../parser/tree';

/** In `"if a; then b; $end"` the `fi` may come from `$end`. Part of a word is taken to be just that. */
export function outerShellMaySupply(
  { kind, start: problemStart }: SyntaxProblem,
  body: Source,
): boolean {
  // The next thing in the body is no command, and nothing before the operator can change that.
  if (kind === 'dangling') return false;
  const { codes, start, end } = body;
  for (let pos = start; pos < end; pos++) {
    if (codes[pos] !== Char.Opaque) continue;
    if (kind === 'quote' && pos > problemStart) return true;
    const startsWord = pos === start || endsWord(codes[pos - 1]);
    while (pos < end && codes[pos] === Char.Opaque) pos++;
    if (kind !== 'quote' && (pos === end || (startsWord && endsWord(codes[pos])))) return true;
  }
  return false;
}

/** A command that the outer shell supplies whole may be empty, or a chain of its own. */
export function isUnknownCode(link: Link): boolean {
  const command = link.simple;
  const word = command?.specialWords.at(0);
  if (!command || !word || word.start !== command.start || word.end !== command.end) return false;
  return (word.flags & WordFlag.Opaque) !== 0 && !hasLiteralText(word);
}
