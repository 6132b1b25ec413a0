import { SHARNESS_WORDS } from '../harness/sharness';
import { Char } from '../lexer/chars';
import { textOf, type Source } from '../lexer/source';
import { NONE, WordFlag } from '../lexer/tokens';
import {
  hasLiteralText,
  literalValue,
  unquote,
  unquotedCodes,
  unquotedText,
  unquoteHeredoc,
} from '../lexer/unquote';
import { namelessCommand } from './nameless-command';
import type { FunctionDefinition, Heredoc, List, SimpleCommand, Word } from './tree';
import { argumentsOf, operatorOf } from './words';

const { prerequisite: PREREQUISITE, setup: SETUP } = SHARNESS_WORDS.testOptions;
const VARIABLE_NAME = new RegExp(`^"?${SHARNESS_WORDS.testFunctionStem}"?\\$`);
/** Some harnesses let spaces part the names, as commas do. */
const PREREQUISITE_LIST = /^!?[A-Z][A-Z\d_]*(?:[ ,]+!?[A-Z][A-Z\d_]*)*$/;

/** One call of a test function, or one Bats test. */
export interface Test {
  /** For a Bats test, only its extent. */
  readonly command: SimpleCommand;
  /** A Bats test is a function, and was parsed with its script. */
  readonly definition: FunctionDefinition | null;
  /** The body of a test that runs where it stands, as part of its script's own code. */
  readonly inline: List | null;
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
  const word = command.specialWords.at(0);
  if (!word || !(word.flags & WordFlag.Expands)) return false;
  return VARIABLE_NAME.test(textOf(word));
}

/** Sorts out a call's arguments. `heading` is the title announced before it, as notmuch does. */
export function readTest(command: SimpleCommand, heading: Word | null): Test {
  const words = argumentsOf(command);
  const options = words.length > 2 && words.some(isOption) ? splitOptions(words) : null;
  const operands = options?.operands ?? words;
  const bodyIndex = findBodyIndex(operands);
  const argument = bodyIndex >= 0 ? operands[bodyIndex] : null;
  const isHeredoc =
    argument !== null && argument.end - argument.start <= 3 && literalValue(argument) === '-';
  const heredoc = isHeredoc ? inputHeredoc(command) : null;
  const bodyWord = isHeredoc ? (heredoc?.content ?? null) : argument;
  let body: Source | null = null;
  if (bodyWord && !(bodyWord.flags & WordFlag.Unclosed)) {
    body = heredoc ? unquoteHeredoc(heredoc, bodyWord) : unquote(bodyWord);
  }
  const setup = options?.values.get(SETUP);
  return {
    command,
    definition: null,
    inline: null,
    operands,
    prerequisite: options?.values.get(PREREQUISITE) ?? (bodyIndex >= 2 ? operands[0] : null),
    title: bodyIndex >= 1 ? operands[bodyIndex - 1] : heading,
    body,
    bodyWord,
    isHeredoc,
    setup: setup ? unquote(setup) : null,
  };
}

export function readBatsTest(definition: FunctionDefinition, title: Word): Test {
  const { source, statements } = definition.body;
  const [{ start, end }] = statements;
  const inside = source.window(
    start + 1,
    source.codes[end - 1] === Char.CloseBrace ? end - 1 : end,
  );
  return {
    command: namelessCommand(source, definition.start, definition.end, NONE, NONE),
    definition,
    inline: null,
    operands: [title],
    prerequisite: null,
    title,
    body: inside,
    bodyWord: null,
    isHeredoc: false,
    setup: null,
  };
}

export function titleOf(test: Test): string {
  return test.title ? unquotedText(test.title) : '';
}

/** Whether a stray quote has cut the body into several arguments. */
export function isSplit({ operands }: Test): boolean {
  if (operands.length < 3) return false;
  const certain = operands.filter((word) => !mayVanish(word));
  if (certain.length !== 3) return certain.length > 3;
  const [first, title, body] = certain;
  if (!hasLiteralSpace(first)) return false;
  return !(PREREQUISITE_LIST.test(unquotedText(first)) && isWhole(title) && isWhole(body));
}

/** A stray quote leaves a piece that starts or ends outside quotes. */
function isWhole(word: Word): boolean {
  return /^(?:-|['"].*['"])$/s.test(textOf(word));
}

/** An unquoted `$prereq` may be no argument at all. */
export function mayVanish(word: Word): boolean {
  return (word.flags & WordFlag.Splits) !== 0 && !hasLiteralText(word);
}

export function hasLiteralSpace(word: Word): boolean {
  return word.flags !== 0 && unquotedCodes(word).includes(Char.Space);
}

/** The third argument, unless those before it may vanish; then the last. */
function findBodyIndex(operands: readonly Word[]): number {
  const last = operands.length - 1;
  return last > 2 && !operands.some(mayVanish) ? 2 : last;
}

function inputHeredoc({ redirects }: SimpleCommand): Heredoc | null {
  return redirects.findLast((redirect) => /^0?</.test(operatorOf(redirect)))?.heredoc ?? null;
}

function isOption(word: Word): boolean {
  return word.flags === 0 && [PREREQUISITE, SETUP].includes(textOf(word));
}

function splitOptions(words: Word[]): { operands: Word[]; values: Map<string, Word> } {
  const operands = [words[0]];
  const values = new Map<string, Word>();
  for (let index = 1; index < words.length; index++) {
    const word = words[index];
    if (isOption(word) && index + 1 < words.length) values.set(textOf(word), words[++index]);
    else operands.push(word);
  }
  return { operands, values };
}
