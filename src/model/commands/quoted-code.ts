// The code that a command is given as a string.
import type { Harness } from '../../harness/harness';
import { WordNode } from '../../lexer/nodes';
import { NONE, WordFlag } from '../../lexer/tokens';
import { hasLiteralText, unquote, unquotedText } from '../../lexer/unquote';
import { TestParser, type ParsedCode } from '../../parser/test-parser';
import { someInList } from '../../parser/traverse';
import type { Command, List } from '../../parser/tree';
import { argumentsOf, wordsOf } from '../../parser/words';
import { memoize } from '../../support/memoize';

const parser = new TestParser();

/** What an `eval` runs; null if a command in it is all expansion, as in `eval "$code"`. */
export function evaluatedCode(command: Command): List | null {
  const { source, redirects } = command;
  const words = argumentsOf(command);
  const [start, end] = [words.at(0)?.start ?? command.end, words.at(-1)?.end ?? command.end];
  if (redirects.some((redirect) => start < redirect.start && redirect.start < end)) return null;
  // As `eval` joins its arguments with blanks, they unquote like one word.
  const expansions = words.flatMap((word) => word.expansions);
  const code = unquote(new WordNode(source, start, end, WordFlag.Quoted, expansions));
  const { list, notes } = parser.parse(code);
  return notes.errorCount > 0 || someInList(list, isAllExpansion) ? null : list;
}

function isAllExpansion(command: Command): boolean {
  const name = command.name === '' && wordsOf(command).at(0);
  return !!name && name.expansions.length === 0 && !hasLiteralText(name);
}

/** The signals of a `trap`, in capitals, and its code. That is null if the trap is taken away. */
export function trapOf(command: Command): { signals: string[]; handler: List | null } {
  const words = argumentsOf(command).filter((word) => unquotedText(word) !== '--');
  const texts = words.map(unquotedText);
  const signals = texts[0] === '-p' ? [] : texts.slice(words.length > 1 ? 1 : 0);
  const isRemoved = words.length < 2 || texts[0] === '' || texts[0] === '-';
  return {
    signals: signals.map((signal) => (signal === '0' ? 'EXIT' : signal.toUpperCase())),
    handler: isRemoved ? null : parser.parse(unquote(words[0])).list,
  };
}

/** The code that a command such as `test_when_finished` keeps for later. */
export function deferredCode(command: Command, harness: Harness): readonly ParsedCode[] {
  return harness.deferring.has(command.name) ? parseDeferred(command, harness) : NONE;
}

const parseDeferred = memoize((command: Command, { deferring }: Harness): ParsedCode[] => {
  // Further arguments are joined on with spaces; the first holds the command's name at least.
  const word = wordsOf(command).at(deferring.get(command.name) ?? 1);
  return word ? [parser.parse(unquote(word))] : [];
});
