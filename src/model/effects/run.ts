// What the words of one step say of `run`, and of its result: `$status`, `$output` and their kin.
import { RUN } from '../../harness/run';
import { textOf } from '../../lexer/source';
import { literalValue, unquotedText } from '../../lexer/unquote';
import type { Word } from '../../parser/tree';
import { argumentsOf, operatorOf } from '../../parser/words';
import type { RunningOrder } from '../order/running-order';
import type { Step } from '../order/step';
import { requiredVariableIn, variableIn } from './variables';

const NAMES = RUN.resultVariables.join('|');
export const RESULT_NAME = new RegExp(`\\b(?:${NAMES})\\b`);
/** `[[ status -eq 0 ]]` */
const BARE_OPERAND = new RegExp(`(?<=\\s"?)(?:${NAMES})(?="? -(?:eq|ne|[lg][te]) )`);
/** `!=`, `! [ … ]`, `-z`, `= ""` and the like, in the text of a check. */
const ASKS_FOR_ABSENCE = /\s(?:![=~]|-z|=+ (?:""|''))\s|\[ ! /;
const SPELLS_OPTION = new RegExp(`(?:^|[\\s=("'])(?:!|-\\d+|${RUN.stderrOption})(?:$|[\\s)"'])`);

export interface ResultRead {
  readonly name: string;
  /** False where it provides for there being no result, or is itself only a default. */
  readonly isRequired: boolean;
}

export function isRun({ command }: Step): boolean {
  return command.type === 'simple' && command.name === RUN.name;
}

/** The first of the result's variables that a step expands. In arithmetic it needs no `$`. */
export function resultReadBy(step: Step): ResultRead | null {
  for (const word of step.expanding) {
    for (const each of word.expansions) {
      const name =
        each.type === 'arithmetic'
          ? RESULT_NAME.exec(word.source.text.slice(each.start, each.end))?.[0]
          : variableIn(each, word);
      if (!name || !RUN.resultVariables.includes(name)) continue;
      const isDefault = word.expansions.some(
        ({ start, end }) => start < each.start && each.start < end,
      );
      return { name, isRequired: !isDefault && requiredVariableIn(each, word) !== null };
    }
  }
  const text = step.command.type === 'expression' ? step.text : '';
  const name = text && (text.startsWith('((') ? RESULT_NAME : BARE_OPERAND).exec(text)?.[0];
  return name ? { name, isRequired: true } : null;
}

/** Whether what a step prints goes to the log, and to no pipe, substitution or file. */
export function printsToLog(step: Step): boolean {
  const toFile = step.command.redirects.some(
    (each) => /^1?>>?$/.test(operatorOf(each)) && !textOf(each.target).startsWith('/dev/'),
  );
  return !toFile && !step.isIn('subshell') && !step.text.startsWith('printf -v');
}

export function asksForAbsence(step: Step): boolean {
  const text = textOfCheck(step);
  return step.link.negated !== (ASKS_FOR_ABSENCE.test(text) || RUN.negativeAssertion.test(text));
}

/** The same for `[ "$status" -eq 0 ]` and `[[ $status -eq 0 ]]`. */
export function signatureOf(step: Step): string {
  const essence = textOfCheck(step).replace(/^test |[\s"{}]|^\[+|\]+$/g, '');
  return step.link.negated ? `!${essence}` : essence;
}

function textOfCheck({ link: { commands }, source }: Step): string {
  return source.text.slice(commands[0].start, commands[commands.length - 1].end);
}

/** With `"$@"`, `$*` or `"${words[@]}"`. */
export function forwardsArguments({ command }: Step): boolean {
  const isList = (word: Word): boolean => /\$\{?[@*]|\[[@*]\]\}/.test(textOf(word));
  return command.type === 'simple' && command.specialWords.some(isList);
}

/** Of `run`, or of a wrapper around it. Null stands for one that is computed. */
export function runOptionsOf({ command }: Step, { sets }: RunningOrder): (string | null)[] {
  const mayHoldOption = (variable: string): boolean =>
    sets.get(variable)?.some(({ text }) => SPELLS_OPTION.test(text)) ?? false;
  const mayBeOption = (word: Word): boolean => {
    const text = unquotedText(word);
    const isComputed = literalValue(word) === null;
    return (
      /^!$|^-(?!-$)/.test(text) ||
      (isComputed &&
        (SPELLS_OPTION.test(text) || mayHoldOption(/^\$\{?(\w+)/.exec(text)?.[1] ?? '')))
    );
  };
  const words = command.type === 'simple' ? argumentsOf(command) : [];
  const end = words.findIndex((word) => !mayBeOption(word));
  return words.slice(0, end < 0 ? undefined : end).map(literalValue);
}
