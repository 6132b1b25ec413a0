import { Char } from '../../lexer/chars';
import { WordFlag } from '../../lexer/tokens';
import { unquote, unquotedCodes } from '../../lexer/unquote';
import { TestParser } from '../../parser/test-parser';
import { someInList } from '../../parser/traverse';
import type { Command, List, SimpleCommand } from '../../parser/tree';
import { argumentsOf, wordsOf } from '../../parser/words';

/** What an `eval` runs; null if a command in it is all expansion, as in `eval "$code"`. */
export function evaluatedCode(command: SimpleCommand): List | null {
  const { source, redirects } = command;
  const words = argumentsOf(command);
  const [start, end] = [words.at(0)?.start ?? command.end, words.at(-1)?.end ?? command.end];
  if (redirects.some((redirect) => start < redirect.start && redirect.start < end)) return null;
  // As `eval` joins its arguments with blanks, they unquote like one word.
  const expansions = words.flatMap((word) => word.expansions);
  const code = unquote({ source, start, end, flags: WordFlag.Quoted, expansions });
  const { list, notes } = new TestParser().parse(code);
  return notes.errorCount > 0 || someInList(list, isAllExpansion) ? null : list;
}

function isAllExpansion(command: Command): boolean {
  if (command.type !== 'simple' || command.name !== '' || command.nameStart < 0) return false;
  const [name] = wordsOf(command);
  return name.expansions.length === 0 && unquotedCodes(name).every((code) => code === Char.Opaque);
}
