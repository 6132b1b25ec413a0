import { Char } from '../lexer/chars';
import { textOf, type Source } from '../lexer/source';
import { WordFlag } from '../lexer/tokens';
import {
  hasLiteralText,
  literalValue,
  unquote,
  unquotedCodes,
  unquoteHeredoc,
  unquotedText,
} from '../lexer/unquote';
import type { SimpleCommand, Word } from './tree';
import { argumentsOf, operatorOf } from './words';

export const TEST_FUNCTIONS: readonly string[] = [
  'test_expect_success',
  'test_expect_failure',
  'test_expect_unstable',
  'test_tolerate_failure',
  'test_perf',
  'test_size',
];

/** One call of a test function. */
export interface Test {
  readonly command: SimpleCommand;
  /** Its arguments, without options such as `--setup` and their values. */
  readonly operands: readonly Word[];
  readonly prerequisite: Word | null;
  readonly title: Word | null;
  /** As `eval` receives it; null where the call has none, or a mistake leaves it in doubt. */
  body: Source | null;
  /** The body as it is written: a word, or the text of a here-doc. */
  readonly bodyWord: Word | null;
  readonly isHeredoc: boolean;
  /** The code given to `--setup`. */
  readonly setup: Source | null;
}

/** `test_expect_$outcome` */
export function hasVariableTestName(command: SimpleCommand): boolean {
  if (command.name !== '' || command.nameStart < 0) return false;
  const [word] = command.specialWords;
  if (!word || !(word.flags & WordFlag.Expands)) return false;
  return /^"?test_expect_"?\$/.test(textOf(word).slice(0, 16));
}

/** Sorts out a call's arguments. `heading` is the title announced before it, as notmuch does. */
export function readTest(command: SimpleCommand, heading: Word | null): Test {
  let operands = argumentsOf(command);
  let options: Map<string, Word> | null = null;
  if (operands.length > 2) [operands, options] = splitOptions(operands);
  const bodyIndex = findBodyIndex(operands);
  const setup = options?.get('--setup');
  let bodyWord = operands.at(bodyIndex) ?? null;
  let body: Source | null = null;
  const isHeredoc =
    bodyWord !== null && bodyWord.end - bodyWord.start <= 3 && literalValue(bodyWord) === '-';
  if (isHeredoc) {
    const heredoc = command.redirects.findLast((redirect) =>
      /^0?</.test(operatorOf(redirect)),
    )?.heredoc;
    bodyWord = heredoc?.content ?? null;
    if (heredoc && bodyWord) body = unquoteHeredoc(heredoc, bodyWord);
  } else if (bodyWord) {
    body = unquote(bodyWord);
  }
  return {
    command,
    operands,
    prerequisite: options?.get('--prereq') ?? (bodyIndex >= 2 ? operands[0] : null),
    title: bodyIndex >= 1 ? operands[bodyIndex - 1] : heading,
    body: bodyWord && bodyWord.flags & WordFlag.Unclosed ? null : body,
    bodyWord,
    isHeredoc,
    setup: setup ? unquote(setup) : null,
  };
}

export function titleOf(test: Test): string {
  return test.title ? unquotedText(test.title) : '';
}

/** Whether a stray quote has cut the body into several arguments. */
export function isSplit({ operands }: Test): boolean {
  if (operands.length < 3) return false;
  const certain = operands.filter((word) => !mayVanish(word));
  return certain.length > 3 || (certain.length === 3 && hasLiteralSpace(certain[0]));
}

/** An unquoted `$prereq` may be no argument at all. */
export function mayVanish(word: Word): boolean {
  return (word.flags & WordFlag.Splits) !== 0 && !hasLiteralText(word);
}

export function hasLiteralSpace(word: Word): boolean {
  return unquotedCodes(word).includes(Char.Space);
}

/** The third argument, unless those before it may vanish; then the last. */
function findBodyIndex(operands: readonly Word[]): number {
  const last = operands.length - 1;
  return last > 2 && !operands.some(mayVanish) ? 2 : last;
}

function splitOptions(words: Word[]): [Word[], Map<string, Word>] {
  const operands = [words[0]];
  const options = new Map<string, Word>();
  for (let index = 1; index < words.length; index++) {
    const text = words[index].flags === 0 ? textOf(words[index]) : '';
    if ((text === '--prereq' || text === '--setup') && index + 1 < words.length) {
      options.set(text, words[++index]);
    } else operands.push(words[index]);
  }
  return [operands, options];
}
