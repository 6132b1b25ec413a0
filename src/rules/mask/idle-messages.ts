// A branch or fallback that only prints, and lets the script go on.
import { roleOf } from '../../harness/command-table';
import { CHECK_NAME, MESSAGES, SYSTEM_PATH } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { variablesIn } from '../../model/effects/variables';
import { functionsOf } from '../../model/names/functions';
import { scriptCommands } from '../../model/names/test-code';
import { perFile, perFileAnd, type ScriptFile } from '../../model/script-file';
import { checkKindOf } from '../../model/status/checks';
import type { Place } from '../../model/status/trace';
import { countsOnErrexit } from '../../model/status/verdict';
import { currentCommand, outwards } from '../../model/surroundings';
import { doesAnything } from '../../parser/inline-tests';
import { clausesOf, commandsIn, soleCommand } from '../../parser/traverse';
import type { Command, Link, List, SimpleCommand } from '../../parser/tree';
import { memoize } from '../../support/memoize';
import { checkIn, functionNameAt, isTidying, resultsSetIn } from '../intent/checks';
import { endsInFailure, failsOnPurpose } from '../intent/failures';
import {
  isMessage,
  keepsOutput,
  saysDifference,
  saysFailure,
  saysNoVerdict,
} from '../intent/messages';
import { isOutputRead, printsVerdicts } from '../intent/printed-verdicts';
import { isJudgedLater, setsFlag } from './later-verdicts';

/** The statement that decides whether something is printed, and the links that it goes by. */
export interface Choice {
  readonly place: Place;
  readonly reasons: readonly Link[];
  /** Whether it is a fallback: `check || print`. */
  readonly isFallback: boolean;
}

export function idleMessageAt(place: Place): SimpleCommand | undefined {
  const command = place.statement.last.simple;
  if (!command || !prints(command, place.unit.file)) return;
  const choice = choiceOf(place, command);
  if (!choice || !(announces(command) ? goesByResult(choice) : showsFailedCheck(choice, command))) {
    return;
  }
  const isExempt =
    isOutputRead(place) || isRetried(choice) || isJudgedLater(choice) || isHabit(choice, place);
  return isExempt ? undefined : command;
}

function prints(command: SimpleCommand, { settings }: ScriptFile): boolean {
  return settings.harness.printers.includes(command.name) && !keepsOutput(command);
}

function announces(command: SimpleCommand): boolean {
  return isMessage(command) && saysFailure(command);
}

function choiceOf(place: Place, command: SimpleCommand): Choice | undefined {
  const { statement, list, parent, role, unit } = place;
  if (statement.links.length > 1) return choiceInChain(place);
  if (!parent || role === 'loop' || firstWordOf(list, unit.file) !== command) return;
  const around = currentCommand(parent);
  if (around.type !== 'if') {
    return soleCommand(parent.statement.last) === around ? choiceInChain(parent) : undefined;
  }
  if (around.branches.some(({ body }) => givesVerdict(body, unit.file))) return;
  const reasons = around.branches.flatMap(({ condition }) => (condition ? linksOf(condition) : []));
  return { place: parent, reasons, isFallback: false };
}

function choiceInChain(place: Place): Choice {
  const { links } = place.statement;
  return {
    place,
    reasons: links.slice(0, -1),
    isFallback: place.statement.last.operator === '||',
  };
}

function linksOf({ statements }: List): Link[] {
  return statements.flatMap(({ links }) => links);
}

/** In a list that does nothing but print: its first word of a failure, or else its first command. */
const firstWordOf = perFileAnd((list: List, file: ScriptFile): SimpleCommand | undefined => {
  const commands = linksOf(list).map(({ simple }) => simple);
  if (!commands.every((each): each is SimpleCommand => each !== null && prints(each, file))) return;
  if (commands.some((each) => isMessage(each) && saysNoVerdict(each))) return;
  return commands.find(announces) ?? commands[0];
});

/** Whether a branch fails the test, or leaves a mark for a later check: a variable, or a line in a file. */
const givesVerdict = perFileAnd((list: List, file: ScriptFile): boolean => {
  const writesLine = (command: Command): boolean =>
    command.type === 'simple' && MESSAGES.includes(command.name) && keepsOutput(command);
  return (
    endsInFailure(list, functionsOf(file)) ||
    setsFlag(list) ||
    commandsIn(list.statements).some(writesLine)
  );
});

/** Whether the choice goes by what a command did. One that goes by a count, a flag or an argument only reports. */
function goesByResult({ place, reasons }: Choice): boolean {
  const { unit } = place;
  // In `frob bad && exit 1 || echo`, the message is for when all is well.
  if (reasons.some((link) => failsOnPurpose(link, functionsOf(unit.file)))) return false;
  const commands = reasons.map(({ last }) => last);
  if (commands.some(isTidying)) return false;
  return commands.some((command) => {
    // In `[ $colour = 1 ] && echo "…" || echo "FAIL"`, the first `echo` decides nothing.
    if (command.type === 'simple' && prints(command, unit.file)) return false;
    if (checkKindOf(command) !== 'expression') return true;
    const text = textOf(command);
    if (testsResult(text, unit.file)) return true;
    return /\s-[defsLh]\s/.test(text)
      ? !SYSTEM_PATH.test(text)
      : variablesIn(text).length > 1 && CHECK_NAME.test(functionNameAt(place));
  });
}

function testsResult(text: string, file: ScriptFile): boolean {
  return (
    /\$\((?!\()|`|\$\?/.test(text) || variablesIn(text).some((name) => resultsOf(file).has(name))
  );
}

const resultsOf = perFile(
  (file: ScriptFile) => new Set(resultsSetIn(file.script.list.statements, file)),
);

/** `diff a b || echo …` and `grep -q x out || cat out`, in whatever words; or a branch that says that files differ. */
function showsFailedCheck({ place, reasons, isFallback }: Choice, shown: SimpleCommand): boolean {
  const [link] = reasons;
  if (reasons.length !== 1 || (isMessage(shown) && saysNoVerdict(shown))) return false;
  const kind = checkIn(link, place);
  const text = textOf(link);
  if (!isFallback || link.negated) return /\b(?:cmp|diff)\s/.test(text) && saysDifference(shown);
  // `[ ! -s err ] || cat err` is a conditional.
  if (kind === 'expression') {
    return /\s(?:==?|-eq)\s/.test(text) && testsResult(text, place.unit.file);
  }
  return kind === 'comparison' || (kind === 'quiet' && !SYSTEM_PATH.test(text));
}

/** A loop that sleeps or breaks will try again. */
function isRetried({ place }: Choice): boolean {
  return outwards(place).some(({ list, role }) => role === 'loop' && paces(list));
}

const paces = memoize(({ statements }: List): boolean =>
  commandsIn(statements).some(
    (command) => command.type === 'simple' && /^(?:\S*sleep|break)\b/.test(textOf(command)),
  ),
);

/** Without `set -e`, printing may be how the script reports. A slip shows only beside its like that exit. */
function isHabit({ reasons }: Choice, place: Place): boolean {
  const { file } = place.unit;
  if (countsOnErrexit(place)) return false;
  const isLibrary = !doesAnything(file.script.list);
  return isLibrary || reasons.some(setsUp) || printsVerdicts(file) || !exitsAsARule(file);
}

/** `mkdir dir || echo …`, `modprobe x || echo …` */
function setsUp({ simple }: Link): boolean {
  return ['file tool', 'system tool', 'setting'].includes(roleOf(simple?.name ?? '') ?? '');
}

/** Whether at least half of the places that say that something failed also end the script. */
const exitsAsARule = perFile((file: ScriptFile): boolean => {
  const functions = functionsOf(file);
  const isExiting: boolean[] = [];
  for (const list of [file.script.list, ...scriptCommands(file).flatMap(clausesOf)]) {
    const links = list.statements.map(({ last }) => last);
    for (const link of links) {
      const { simple, operator } = link;
      const isCall = simple !== null && !roleOf(simple.name) && failsOnPurpose(link, functions);
      if (isCall || (operator !== '' && simple && announces(simple))) isExiting.push(isCall);
    }
    const isBranch = links.some(({ simple, operator }) => simple && !operator && announces(simple));
    if (isBranch && list !== file.script.list) isExiting.push(endsInFailure(list, functions));
  }
  return isExiting.some(Boolean) && isExiting.filter(Boolean).length * 2 >= isExiting.length;
});
