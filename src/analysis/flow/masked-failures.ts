// Failures that a script under `set -e` notices, and then lets pass.
import { ALWAYS_TRUE } from '../../harness/commands';
import { RUN } from '../../harness/run';
import { MESSAGES, SAYS_FAILURE, SAYS_NO_VERDICT } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { unquotedText } from '../../lexer/unquote';
import { commandsIn, lastLink, soleCommand } from '../../parser/traverse';
import type { Command, Link, List, SimpleCommand, Statement } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import {
  isAssertion,
  isNegatedCheck,
  isTestExpression,
  isTidying,
  lastStage,
  textOfLink,
  variablesIn,
} from './checks';
import { endsInFailure, failsOnPurpose } from './deliberate-failure';
import { conditionsOf, placesAround, type Place } from './errexit';

import { failsForCertain, leaves } from './jumps';
import { followOutput } from './redirects';

/** `failed=1`, `count=$((count + 1))` or `((count++))`. */
const SETS_FLAG = /^\w+=(?:\d|true|false|yes|no|\$\?)$|^\w+=\$\(\(.*\+|^\(\(.*\+[+=]/;

/** `! command || true`, or a deliberate failure that leaves no shell, as in `(command && exit 1) || true`. */
export function withdrawsVerdict({ statement: { links }, file, isCaptured }: Place): boolean {
  const [verdict, fallback] = links.slice(-2) as (Link | undefined)[];
  if (!verdict || fallback?.operator !== '||' || verdict.operator === '||') return false;
  const { settings } = file;
  const name = fallback.simple?.name ?? '';
  // `! a || echo` is another way to write `a && echo`.
  if (ALWAYS_TRUE.includes(name) && isNegatedCheck(verdict)) return true;
  if (
    !ALWAYS_TRUE.includes(name) &&
    (isCaptured || !fallback.simple || !isMessage(fallback.simple))
  ) {
    return false;
  }
  if (!failsForCertain(verdict, settings) || leaves(verdict, settings)) return false;
  const block = soleCommand(verdict);
  const inner = block && 'body' in block ? block.body.statements.at(-1) : undefined;
  return verdict.operator === '&&' || (inner !== undefined && lastLink(inner).operator === '&&');
}

/** The message in a branch or fallback that does no more than say that something failed. */
export function idleFailureMessage(place: Place): SimpleCommand | undefined {
  const command = lastLink(place.statement).simple;
  if (!command || !isMessage(command) || place.isCaptured || !saysFailure(command)) return;
  const choice = choiceOf(place, command);
  if (!choice || isTolerated(choice) || isJudgedLater(choice)) return;
  return command;
}

/** The statement that decides whether a message is printed, and the links that it goes by. */
interface Choice {
  readonly place: Place;
  readonly reasons: readonly Link[];
}

function choiceOf(place: Place, message: SimpleCommand): Choice | undefined {
  const { statement, list, around } = place;
  if (statement.links.length > 1) return { place, reasons: statement.links.slice(0, -1) };
  const commands = onlyPrinting(list, place);
  if (!around || !commands) return;
  const messages = commands.filter(isMessage);
  if (messages.find(saysFailure) !== message || messages.some(saysNoVerdict)) return;
  const { command, place: outer } = around;
  if (command.type === 'if') {
    if (command.branches.some(({ body }) => givesVerdict(body, place))) return;
    const reasons = conditionsOf(command).flatMap(({ statements }) =>
      statements.flatMap(({ links }) => links),
    );
    return { place: outer, reasons };
  }
  const { links } = outer.statement;
  const isFallback = links.length > 1 && soleCommand(lastLink(outer.statement)) === command;
  return isFallback && command.type !== 'loop'
    ? { place: outer, reasons: links.slice(0, -1) }
    : undefined;
}

function setsFlag({ statements, source }: List): boolean {
  return statements.some(({ start, end }) => SETS_FLAG.test(source.text.slice(start, end)));
}

/** Whether a branch fails the test, or leaves a mark for a later check: a variable, or a line in a file. */
function givesVerdict(list: List, { file }: Place): boolean {
  const leavesMark = (command: Command): boolean =>
    command.type === 'simple' && MESSAGES.includes(command.name) && isKept(command);
  return (
    endsInFailure(list, file) || setsFlag(list) || commandsIn(list.statements).some(leavesMark)
  );
}

/** The commands of a list that does nothing but print. */
function onlyPrinting({ statements }: List, { file }: Place): SimpleCommand[] | null {
  const { printers } = file.settings.harness;
  const commands = statements.flatMap(({ links }) => links.map(({ simple }) => simple));
  const prints = (command: SimpleCommand | null): command is SimpleCommand =>
    command !== null && printers.includes(command.name) && !isKept(command);
  return commands.every(prints) ? commands : null;
}

function isMessage(command: SimpleCommand): boolean {
  return (
    MESSAGES.includes(command.name) && !isKept(command) && !textOf(command).startsWith('printf -v')
  );
}

function isKept(command: SimpleCommand): boolean {
  return followOutput(command, 1) === 'kept' && !/>\s*\/dev\/(?:stderr|tty)/.test(textOf(command));
}

/** Its words, without the names of variables and files. */
function wordingOf(command: SimpleCommand): string {
  return argumentsOf(command)
    .map(unquotedText)
    .join(' ')
    .replace(/\$\{[^}]*\}|\$\w+|\\(?:033|e)\[[\d;]*m|\\[nt]|\S*\w[./]\w\S*|--\S+/g, ' ');
}

function saysFailure(command: SimpleCommand): boolean {
  return SAYS_FAILURE.test(wordingOf(command)) && !saysNoVerdict(command);
}

function saysNoVerdict(command: SimpleCommand): boolean {
  return SAYS_NO_VERDICT.test(wordingOf(command));
}

/** Nobody minds that tidying up fails, and a loop that sleeps will try again. */
function isTolerated({ place, reasons }: Choice): boolean {
  const tidies = reasons.map(lastStage).some((each) => each.type === 'simple' && isTidying(each));
  return (
    tidies ||
    placesAround(place).some(
      ({ list, around }) =>
        around?.command.type === 'loop' &&
        commandsIn(list.statements).some(
          (each) => each.type === 'simple' && ['sleep', 'break'].includes(each.name),
        ),
    )
  );
}

/** Whether the script is failing anyway, or goes on to check what it has just looked at. */
function isJudgedLater({ place, reasons }: Choice): boolean {
  const { list, file } = place;
  const texts = reasons.map((link) => textOfLink(link, list));
  const variables = reasons.flatMap((link, index) =>
    isTestExpression(lastStage(link), list) ? variablesIn(texts[index]) : [],
  );
  const readsResult = variables.some((name) => RUN.resultVariables.includes(name));
  const judges = (statement: Statement, { list }: Place): boolean => {
    const [first] = statement.links;
    if (statement.links.length === 1 && failsOnPurpose(first, file)) return true;
    if (readsResult && RUN.assertions.has(first.simple?.name ?? '')) return true;
    const text = list.source.text.slice(statement.start, statement.end);
    if (!variablesIn(text).some((name) => variables.includes(name))) return false;
    const command = lastStage(lastLink(statement));
    return (
      isTestExpression(command, list) ||
      isAssertion(command, file.settings.harness) ||
      /\b(?:exit|return|false|fail|die)\b/.test(text)
    );
  };
  const refills = (statement: Statement, { list }: Place): boolean => {
    const text = textOfLink(statement.links[0], list);
    return (
      variables.some((name) => text.startsWith(`${name}=`)) ||
      (readsResult && text.startsWith(`${RUN.name} `))
    );
  };
  for (const around of placesAround(place)) {
    if (around.around?.command.type === 'if' && setsFlag(around.list)) return true;
    for (const statement of around.list.statements.slice(around.index + 1)) {
      if (refills(statement, around)) return false;
      if (judges(statement, around)) return true;
    }
  }
  return false;
}
