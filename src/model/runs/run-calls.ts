// What the words of one call of `run`, or of a wrapper around it, say.
import { RUN } from '../../harness/run';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { literalValue, unquotedText } from '../../lexer/unquote';
import type { SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf, variableOf } from '../../parser/words';
import { programOf } from '../order/calls';
import type { Step } from '../order/step';

/** A result that has been put in place. */
export interface Result {
  /** Whether nothing has looked at it yet, not even `run` itself. */
  readonly isUnread: boolean;
  /** The signatures of the checks that have been made of it. */
  readonly checksMade: readonly string[];
  readonly program: string;
  /** Whether the command, or the options of `run`, are the arguments of the function that it is in. */
  readonly isHandedOn: boolean;
  readonly mayHaveStderr: boolean;
  /** Whether a helper ran it on the side, and not for its caller. */
  readonly isAside: boolean;
}

export const UNKNOWN_RESULT: Result = {
  isUnread: false,
  checksMade: NONE,
  program: '',
  isHandedOn: true,
  mayHaveStderr: true,
  isAside: false,
};

/** `"$@"`, `$*` or `"${words[@]}"` */
const ALL_OF_A_LIST = /\$\{?[@*]|\[[@*]\]\}/;
const SPELLS_OPTION = /(?:^|[\s=("'])(?:!|-\d+|--separate-stderr)(?:$|[\s)"'])/;

/** `valuesOf` gives the text that sets a variable. */
export function resultOfRun(
  step: Step,
  run: SimpleCommand,
  valuesOf: (variable: string) => string,
): Result {
  const { mayCheck, maySeparate } = readOptions(argumentsOf(run), valuesOf);
  return {
    isUnread: !mayCheck,
    checksMade: NONE,
    program: programOf(step),
    isHandedOn: handsOnArguments(run),
    mayHaveStderr: maySeparate,
    isAside: false,
  };
}

/** The result that a function leaves, as one call of it does. */
export function resultOfCall(
  result: Result,
  call: SimpleCommand,
  valuesOf: (variable: string) => string,
): Result {
  if (!result.isHandedOn) return result;
  const { mayCheck, maySeparate } = readOptions(argumentsOf(call), valuesOf);
  return {
    ...result,
    isUnread: result.isUnread && !mayCheck,
    mayHaveStderr: result.mayHaveStderr || maySeparate,
  };
}

export function handsOnArguments(command: SimpleCommand): boolean {
  return command.specialWords.some((word) => ALL_OF_A_LIST.test(textOf(word)));
}

/** What a caller hands on in `"$@"` counts at that call. */
function readOptions(
  words: readonly Word[],
  valuesOf: (variable: string) => string,
): { mayCheck: boolean; maySeparate: boolean } {
  const end = words.findIndex((word) => !mayBeOption(word, valuesOf));
  const options = words.slice(0, end < 0 ? undefined : end).map(literalValue);
  return {
    mayCheck: options.some((option) => option === null || RUN.checkingOption.test(option)),
    maySeparate: options.some((option) => option === null || option === RUN.stderrOption),
  };
}

function mayBeOption(word: Word, valuesOf: (variable: string) => string): boolean {
  const text = unquotedText(word);
  if (text === '!' || (text.startsWith('-') && text !== '--')) return true;
  if (literalValue(word) !== null) return false;
  const variable = variableOf(word) ?? /^\$\{(\w+)/.exec(text)?.[1];
  return SPELLS_OPTION.test(text) || (!!variable && SPELLS_OPTION.test(valuesOf(variable)));
}
