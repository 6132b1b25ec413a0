// A branch or fallback that says that something failed, and lets the script go on.
import { CHECK_LIKE_NAME } from '../../harness/commands';
import { RUN } from '../../harness/run';
import { MESSAGES, SYSTEM_PATH } from '../../harness/wording';
import { commandsIn, lastLink, soleCommand } from '../../parser/traverse';
import type { Command, Link, List, SimpleCommand, Statement } from '../../parser/tree';
import { perFile, type ScriptFile } from '../../model/script-file';
import {
  isAssertion,
  isTestExpression,
  isTidying,
  lastStage,
  resultsSetIn,
  textIn,
  variablesIn,
} from '../../model/status/checks';
import {
  endsInFailure,
  failsOnPurpose,
  keepsOwnStatus,
} from '../../model/status/deliberate-failure';
import { conditionsOf, placesAround, type Place } from '../../model/status/errexit';
import { isMessage, keepsOutput, saysFailure, saysNoVerdict } from './messages';
import { startsByReadingStatus } from '../../model/status/status-reads';

/** `failed=1`, `count=$((count + 1))` or `((count++))`. */
const SETS_FLAG = /^\w+=(?:\d|true|false|yes|no|\$\?)$|^\w+=\$\(\(.*\+|^\(\(.*\+[+=]/;
const GIVES_VERDICT = /\b(?:exit|return|false|fail|die)\b/;

/** The statement that decides whether a message is printed, and the links that it goes by. */
interface Choice {
  readonly place: Place;
  readonly reasons: readonly Link[];
}

export function idleMessageAt(place: Place): SimpleCommand | undefined {
  const command = lastLink(place.statement).simple;
  if (!command || !isMessage(command) || place.isCaptured || !saysFailure(command)) return;
  const choice = choiceOf(place, command);
  return choice && isCheck(choice) && !isRetried(choice) && !isJudgedLater(choice)
    ? command
    : undefined;
}

function choiceOf(place: Place, message: SimpleCommand): Choice | undefined {
  const { statement, list, around, file } = place;
  if (statement.links.length > 1) return { place, reasons: statement.links.slice(0, -1) };
  if (!around || !onlyAnnounces(list, message, file)) return;
  const { command, place: outer } = around;
  if (command.type === 'if') {
    if (command.branches.some(({ body }) => givesVerdict(body, file))) return;
    return { place: outer, reasons: conditionsOf(command).flatMap(linksOf) };
  }
  const { links } = outer.statement;
  const isFallback = command.type !== 'loop' && soleCommand(lastLink(outer.statement)) === command;
  return isFallback ? { place: outer, reasons: links.slice(0, -1) } : undefined;
}

function linksOf({ statements }: List): Link[] {
  return statements.flatMap(({ links }) => links);
}

/** Whether a list does nothing but print, and `message` is its first word of a failure. */
function onlyAnnounces(list: List, message: SimpleCommand, { settings }: ScriptFile): boolean {
  const commands = linksOf(list).map(({ simple }) => simple);
  const prints = (command: SimpleCommand | null): command is SimpleCommand =>
    command !== null && settings.harness.printers.includes(command.name) && !keepsOutput(command);
  if (!commands.every(prints)) return false;
  const messages = commands.filter(isMessage);
  return messages.find(saysFailure) === message && !messages.some(saysNoVerdict);
}

/** Whether a branch fails the test, or leaves a mark for a later check: a variable, or a line in a file. */
function givesVerdict(list: List, file: ScriptFile): boolean {
  const writesLine = (command: Command): boolean =>
    command.type === 'simple' && MESSAGES.includes(command.name) && keepsOutput(command);
  return (
    endsInFailure(list, file) || setsFlag(list) || commandsIn(list.statements).some(writesLine)
  );
}

function setsFlag(list: List): boolean {
  return list.statements.some((statement) => SETS_FLAG.test(textIn(list, statement)));
}

/** Whether the choice goes by what a command did. One that goes by a count, a flag or an argument only reports. */
function isCheck({ place, reasons }: Choice): boolean {
  const { list, file } = place;
  // In `frob bad && exit 1 || echo`, the message is for when all is well.
  if (reasons.some((link) => failsOnPurpose(link, file))) return false;
  const commands = reasons.map(lastStage);
  if (commands.some((command) => command.type === 'simple' && isTidying(command))) return false;
  return commands.some((command) => {
    if (!isTestExpression(command, list)) return true;
    const text = textIn(list, command);
    const variables = variablesIn(text);
    if (/\$\((?!\()|`|\$\?/.test(text) || variables.some((name) => resultsOf(file).has(name))) {
      return true;
    }
    return /\s-[defsLh]\s/.test(text)
      ? !SYSTEM_PATH.test(text)
      : variables.length > 1 && isInCheckFunction(place);
  });
}

const resultsOf = perFile(
  (file: ScriptFile) => new Set(resultsSetIn(file.script.list.statements, file)),
);

function isInCheckFunction({ statement, file }: Place): boolean {
  return file.script.functions.some(
    ({ name, start, end }) =>
      start < statement.start && statement.end < end && CHECK_LIKE_NAME.test(name),
  );
}

/** A loop that sleeps or breaks will try again. */
function isRetried({ place }: Choice): boolean {
  const paces = (command: Command): boolean =>
    command.type === 'simple' && (command.name === 'sleep' || command.name === 'break');
  return placesAround(place).some(
    ({ list, around }) =>
      around?.command.type === 'loop' && commandsIn(list.statements).some(paces),
  );
}

/** Whether the script is failing anyway, or goes on to check what it has just looked at. */
function isJudgedLater({ place, reasons }: Choice): boolean {
  if (startsByReadingStatus(place.list.statements.at(place.index + 1))) return true;
  const variables = reasons
    .filter((link) => isTestExpression(lastStage(link), place.list))
    .flatMap((link) => variablesIn(textIn(place.list, link)));
  if (variables.length > 0 && keepsOwnStatus(place)) return true;
  for (const outer of placesAround(place)) {
    if (outer.around?.command.type === 'if' && setsFlag(outer.list)) return true;
    for (const statement of outer.list.statements.slice(outer.index + 1)) {
      if (refills(statement, variables, outer)) return false;
      if (judges(statement, variables, outer)) return true;
    }
  }
  return false;
}

function refills(statement: Statement, variables: readonly string[], { list }: Place): boolean {
  const text = textIn(list, statement);
  return variables.some(
    (name) =>
      text.startsWith(`${name}=`) ||
      (RUN.resultVariables.includes(name) && text.startsWith(`${RUN.name} `)),
  );
}

function judges(
  statement: Statement,
  variables: readonly string[],
  { list, file }: Place,
): boolean {
  const link = lastLink(statement);
  if (statement.links.length === 1 && failsOnPurpose(link, file)) return true;
  if (RUN.assertions.has(link.simple?.name ?? '')) {
    return variables.some((name) => RUN.resultVariables.includes(name));
  }
  const text = textIn(list, statement);
  if (!variables.some((name) => variablesIn(text).includes(name))) return false;
  const command = lastStage(link);
  return (
    isTestExpression(command, list) ||
    isAssertion(command, file.settings.harness) ||
    GIVES_VERDICT.test(text)
  );
}
