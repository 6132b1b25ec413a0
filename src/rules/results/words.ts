// What the words of one step say of `run`, and of its result: `$status`, `$output` and their kin.
import { roleOf } from '../../harness/command-table';
import { RUN } from '../../harness/run';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { literalValue, unquotedText } from '../../lexer/unquote';
import { requiredVariableIn, variableIn, variablesSetBy } from '../../model/effects/variables';
import type { RunningOrder } from '../../model/order/running-order';
import type { Step } from '../../model/order/step';
import { isCheckTool } from '../../model/status/checks';
import { setsByName } from '../../model/unknown/variables';
import type { Link, Word } from '../../parser/tree';
import { argumentsOf, operatorOf, spanAt } from '../../parser/words';

const NAMES = RUN.resultVariables.join('|');
const RESULT_NAME = new RegExp(`\\b(?:${NAMES})\\b`);
const AS_ARGUMENT = new RegExp(`\\s["']?(?:${NAMES})\\b`);
/** `[[ status -eq 0 ]]` */
const BARE_OPERAND = new RegExp(`(?<=\\s"?)(?:${NAMES})(?="? -(?:eq|ne|[lg][te]) )`);
/** `!=`, `! [ … ]`, `-z`, `= ""` and the like, in the text of a check. */
const ASKS_FOR_ABSENCE = /\s(?:![=~]|-z|=+ (?:""|''))\s|\[ ! /;
const SPELLS_OPTION = new RegExp(`(?:^|[\\s=("'])(?:!|-\\d+|${RUN.stderrOption})(?:$|[\\s)"'])`);

export function isRun({ command }: Step): boolean {
  return command.name === RUN.name;
}

/**
 * The first of the result's variables that a step expands. In arithmetic it needs no `$`.
 * It is not required where the step provides for there being no result, or has it only as a default.
 */
export function resultReadBy({
  expanding,
  command,
}: Step): { name: string; isRequired: boolean } | null {
  for (const word of expanding) {
    for (const each of word.expansions) {
      const text = word.source.text.slice(each.start, each.end);
      const name =
        each.type === 'arithmetic' ? RESULT_NAME.exec(text)?.[0] : variableIn(each, word);
      if (!name || !RUN.resultVariables.includes(name)) continue;
      const isDefault = spanAt(word.expansions, each.start)?.start !== each.start;
      return { name, isRequired: !isDefault && requiredVariableIn(each, word) !== null };
    }
  }
  const text = command.type === 'expression' ? textOf(command) : '';
  const name = text && (text.startsWith('((') ? RESULT_NAME : BARE_OPERAND).exec(text)?.[0];
  return name ? { name, isRequired: true } : null;
}

/** By assignment, or as the argument of a function that sets what it is given. */
export function resultVariablesSetBy(step: Step): readonly string[] {
  const assigned = variablesSetBy(step.command);
  const mayBeGiven = assigned.length === 0 && !roleOf(step.name) && AS_ARGUMENT.test(step.text);
  const words = mayBeGiven ? step.invocation.words.map(literalValue) : assigned;
  const named =
    words.length > 0 ? RUN.resultVariables.filter((each) => words.includes(each)) : NONE;
  return named.length > 0 && (!mayBeGiven || setsByName(step.name, step.file)) ? named : NONE;
}

/** Whether what a step prints goes to the log, and to no pipe, substitution or file. */
export function printsToLog(step: Step): boolean {
  const toFile = step.command.redirects.some(
    (each) => /^1?>>?$/.test(operatorOf(each)) && !textOf(each.target).startsWith('/dev/'),
  );
  return !toFile && !step.isIn('subshell') && !step.text.startsWith('printf -v');
}

/** As in `echo "$output" | grep -q one`. */
export function feedsCheck({ link, region }: Step): boolean {
  return link.isPipeline && !region.isSubstitution && isCheckTool(link.last.name);
}

export function asksForAbsence({ link }: Step): boolean {
  const text = textOfCheck(link);
  return link.negated !== (ASKS_FOR_ABSENCE.test(text) || RUN.negativeAssertion.test(text));
}

/** The same for `[ "$status" -eq 0 ]` and `[[ $status -eq 0 ]]`. */
export function signatureOf({ link }: Step): string {
  return (link.negated ? '!' : '') + textOfCheck(link).replace(/^test |[\s"{}]|^\[+|\]+$/g, '');
}

function textOfCheck({ source, commands, end }: Link): string {
  return source.text.slice(commands[0].start, end);
}

/** With `"$@"`, `$*` or `"${words[@]}"`. */
export function forwardsArguments({ command }: Step): boolean {
  return command.specialWords.some((word) => /\$\{?[@*]|\[[@*]\]\}/.test(textOf(word)));
}

/** Of `run`, or of a wrapper around it. Null stands for one that is computed. */
export function runOptionsOf({ command }: Step, { sets }: RunningOrder): (string | null)[] {
  const mayBeOption = (word: Word): boolean => {
    const text = unquotedText(word);
    const isComputed = literalValue(word) === null;
    const setters = (isComputed && sets.get(/^\$\{?(\w+)/.exec(text)?.[1] ?? '')) || [];
    const isSpelt =
      isComputed &&
      [text, ...setters.map((set) => set.text)].some((each) => SPELLS_OPTION.test(each));
    return isSpelt || /^!$|^-(?!-$)/.test(text);
  };
  const words = argumentsOf(command);
  const end = words.findIndex((word) => !mayBeOption(word));
  return words.slice(0, end < 0 ? undefined : end).map(literalValue);
}
