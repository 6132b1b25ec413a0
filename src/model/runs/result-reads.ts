// Where a command looks at the result of Bats's `run`.
import { RUN } from '../../harness/run';
import { textOf } from '../../lexer/source';
import type { Expansion, Expression, Redirect, Word } from '../../parser/tree';
import { operatorOf } from '../../parser/words';
import type { Step } from '../order/step';
import { requiredVariableIn, variableIn } from '../variables/sets-and-reads';

export interface ResultRead {
  readonly name: string;
  /** False where it provides for there being no result, or is itself only a default. */
  readonly isRequired: boolean;
}

const { resultVariables } = RUN;
const RESULT_NAME = new RegExp(`\\b(?:${resultVariables.join('|')})\\b`);

/** `!=`, `! [ … ]`, `-z`, `= ""` and the like, in the text of a check. */
const ASKS_FOR_ABSENCE =
  /\s(?:![=~]|-z|=+ (?:""|''))\s|\[ ! |^(?:refute|assert_not_)|_output (?:""|'')$/;

/** The first of the result's variables that a step looks at, unless only to print it. */
export function resultReadBy(step: Step): ResultRead | null {
  const { command } = step;
  return resultExpandedBy(step) ?? (command.type === 'expression' ? resultNamedBy(command) : null);
}

export function isNegativeCheck(step: Step): boolean {
  return step.link.negated !== ASKS_FOR_ABSENCE.test(textOfCheck(step));
}

/** The same for `[ "$status" -eq 0 ]` and `[[ $status -eq 0 ]]`. */
export function signatureOf(step: Step): string {
  const essence = textOfCheck(step).replace(/^test |[\s"{}]|^\[+|\]+$/g, '');
  return step.link.negated ? `!${essence}` : essence;
}

function textOfCheck({ link: { commands }, source }: Step): string {
  return source.text.slice(commands[0].start, commands[commands.length - 1].end);
}

function resultExpandedBy(step: Step): ResultRead | null {
  const { expanding } = step;
  for (let index = 0; index < expanding.length; index++) {
    const word = expanding[index];
    for (let inner = 0; inner < word.expansions.length; inner++) {
      const expansion = word.expansions[inner];
      const name =
        expansion.type === 'arithmetic'
          ? RESULT_NAME.exec(word.source.text.slice(expansion.start, expansion.end))?.[0]
          : variableIn(expansion, word);
      if (!name || !resultVariables.includes(name)) continue;
      return onlyPrints(step) ? null : { name, isRequired: isRequired(expansion, word) };
    }
  }
  return null;
}

/** In arithmetic a variable needs no `$`. */
function resultNamedBy({ words }: Expression): ResultRead | null {
  const text = words.map(textOf).join(' ');
  const name = text.startsWith('((')
    ? RESULT_NAME.exec(text)?.[0]
    : /(?:^| )"?(status)"? -(?:eq|ne|[lg][te]) /.exec(text)?.[1];
  return name ? { name, isRequired: true } : null;
}

function isRequired(expansion: Expansion, word: Word): boolean {
  const isDefault = word.expansions.some(
    ({ start, end }) => start < expansion.start && expansion.start < end,
  );
  return !isDefault && requiredVariableIn(expansion, word) !== null;
}

/** Whether a step writes to the log, and to no pipe, substitution or file. */
function onlyPrints({ command, region }: Step): boolean {
  if (
    command.type !== 'simple' ||
    !['echo', 'printf', 'cat'].includes(command.name) ||
    region.closest('subshell')
  ) {
    return false;
  }
  const isLog = (redirect: Redirect): boolean =>
    !/^1?>>?$/.test(operatorOf(redirect)) || textOf(redirect.target).startsWith('/dev/');
  return command.redirects.every(isLog) && !textOf(command).startsWith('printf -v');
}
