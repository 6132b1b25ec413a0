// A branch or fallback that only prints, and lets the script go on.
import { roleOf } from '../../harness/command-table';
import { CHECK_NAME, MESSAGES, SYSTEM_PATH } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { variablesIn } from '../../model/effects/variables';
import { functionsOf } from '../../model/names/functions';
import { scriptCommands } from '../../model/names/test-code';
import { outwards } from '../../model/scope';
import { perFile, perFileAnd, type ScriptFile } from '../../model/script-file';
import { checkKindOf } from '../../model/status/checks';
import type { Place } from '../../model/status/trace';
import { countsOnErrexit } from '../../model/status/verdict';
import { doesAnything } from '../../parser/inline-tests';
import { clausesOf, commandsIn, linksOf, soleCommand, someInList } from '../../parser/traverse';
import type { Command, Link, List } from '../../parser/tree';
import { memoize } from '../../support/memoize';
import { checkIn, functionNameAt, isTidying, resultsSetIn } from '../intent/checks';
import { endsInFailure, failsOnPurpose } from '../intent/failures';
import {
  isOutputRead,
  printsVerdicts,
  saysDifference,
  saysFailure,
  saysNoVerdict,
  storesText,
} from '../intent/messages';
import { reportAt, type Report } from '../rule';
import { isJudgedLater, setsFlag } from './later-verdicts';

/** The statement that decides whether something is printed, and the links that it goes by. */
type Choice = { readonly place: Place; readonly reasons: readonly Link[] };

export function checkMessage(place: Place): Report | undefined {
  const { link, command, file } = place;
  const choice = prints(link, file) && choiceOf(place);
  if (!choice) return;
  const isSaid = saysFailure(command);
  if (!(isSaid ? goesByResult(choice) : showsFailedCheck(choice, command))) return;
  if (isOutputRead(place) || isRetried(choice.place)) return;
  if (isJudgedLater(choice.place, choice.reasons) || isHabit(choice, place)) return;
  const ending = countsOnErrexit(place) ? 'false' : 'exit 1';
  const deed = isSaid ? 'says that something failed' : 'only prints where the check fails';
  const message = `this ${deed}, but the test goes on and passes; follow it with '${ending}'`;
  return reportAt(command, message);
}

function prints({ name, last }: Link, { harness }: ScriptFile): boolean {
  return harness.printers.includes(name) && !storesText(last);
}

function choiceOf(place: Place): Choice | undefined {
  const { link, command, list, parent, role, file } = place;
  if (link.operator !== '') return { place, reasons: place.statement.links.slice(0, -1) };
  if (!parent || role === 'loop' || firstWordOf(list, file) !== command) return;
  const { command: around, statement } = parent;
  const reasons = statement.links.slice(0, -1);
  if (around.type !== 'if') {
    return soleCommand(statement.last) === around ? { place: parent, reasons } : undefined;
  }
  if (around.branches.some(({ body }) => givesVerdict(body, file))) return;
  const conditions = around.branches.flatMap(({ condition }) => condition ?? []);
  return { place: parent, reasons: conditions.flatMap(linksOf) };
}

/** In a list that does nothing but print: its first word of a failure, or else its first command. */
const firstWordOf = perFileAnd((list: List, file): Command | undefined => {
  const commands = linksOf(list).map(({ last }) => last);
  if (!linksOf(list).every((link) => prints(link, file)) || commands.some(saysNoVerdict)) return;
  return commands.find(saysFailure) ?? commands[0];
});

/** Whether a branch fails the test, or leaves a mark for a later check: a variable, or a line in a file. */
const givesVerdict = perFileAnd((list: List, file): boolean => {
  const writesLine = (each: Command): boolean => MESSAGES.includes(each.name) && storesText(each);
  const leavesMark = setsFlag(list) || commandsIn(list.statements).some(writesLine);
  return leavesMark || endsInFailure(list, functionsOf(file));
});

/** Whether the choice goes by what a command did. One that goes by a count, a flag or an argument only reports. */
function goesByResult({ place, reasons }: Choice): boolean {
  const { file } = place;
  // In `frob bad && exit 1 || echo`, the message is for when all is well.
  if (reasons.some((link) => failsOnPurpose(link, functionsOf(file)))) return false;
  if (reasons.some(({ last }) => isTidying(last))) return false;
  return reasons.some(({ last }) => {
    // In `[ $colour = 1 ] && echo "…" || echo "FAIL"`, the first `echo` decides nothing.
    if (file.harness.printers.includes(last.name) && !storesText(last)) return false;
    const text = textOf(last);
    if (checkKindOf(last) !== 'expression' || testsResult(text, file)) return true;
    if (/\s-[defsLh]\s/.test(text)) return !SYSTEM_PATH.test(text);
    return variablesIn(text).length > 1 && CHECK_NAME.test(functionNameAt(place));
  });
}

function testsResult(text: string, file: ScriptFile): boolean {
  return (
    /\$\((?!\()|`|\$\?/.test(text) || variablesIn(text).some((name) => resultsOf(file).has(name))
  );
}

const resultsOf = perFile((file) => new Set(resultsSetIn(file.script.list.statements, file)));

/** `diff a b || echo …` and `grep -q x out || cat out`, in whatever words; or a branch that says that files differ. */
function showsFailedCheck({ place, reasons }: Choice, shown: Command): boolean {
  const [link] = reasons;
  if (reasons.length !== 1 || saysNoVerdict(shown)) return false;
  const kind = checkIn(link, place);
  const text = textOf(link);
  const isFallback = link === place.statement.links[0] && place.link.operator === '||';
  if (!isFallback || link.negated) return /\b(?:cmp|diff)\s/.test(text) && saysDifference(shown);
  // `[ ! -s err ] || cat err` is a conditional.
  if (kind === 'expression') return /\s(?:==?|-eq)\s/.test(text) && testsResult(text, place.file);
  return kind === 'comparison' || (kind === 'quiet' && !SYSTEM_PATH.test(text));
}

/** A loop that sleeps or breaks will try again. */
function isRetried(place: Place): boolean {
  return outwards(place).some(({ list, role }) => role === 'loop' && paces(list));
}

const paces = memoize((list: List): boolean =>
  someInList(list, (each) => each.type === 'simple' && /^(?:\S*sleep|break)\b/.test(textOf(each))),
);

/** Without `set -e`, printing may be how the script reports. A slip shows only beside its like that exit. */
function isHabit({ reasons }: Choice, place: Place): boolean {
  const { file } = place;
  if (countsOnErrexit(place)) return false;
  const isLibrary = !doesAnything(file.script.list);
  // `mkdir dir || echo …`, `modprobe x || echo …`
  const setsUp = reasons.some(({ name }) => /tool|setting/.test(roleOf(name) ?? ''));
  return isLibrary || setsUp || printsVerdicts(file) || !exitsAsARule(file);
}

/** Whether at least half of the places that say that something failed also end the script. */
const exitsAsARule = perFile((file): boolean => {
  const functions = functionsOf(file);
  const isExiting: boolean[] = [];
  for (const list of [file.script.list, ...scriptCommands(file).flatMap(clausesOf)]) {
    const links = list.statements.map(({ last }) => last).filter(({ simple }) => simple);
    for (const link of links) {
      const isCall = !roleOf(link.name) && failsOnPurpose(link, functions);
      if (isCall || (link.operator !== '' && saysFailure(link.last))) isExiting.push(isCall);
    }
    const isBranch = links.some(({ last, operator }) => operator === '' && saysFailure(last));
    if (isBranch && list !== file.script.list) isExiting.push(endsInFailure(list, functions));
  }
  return isExiting.some(Boolean) && isExiting.filter(Boolean).length * 2 >= isExiting.length;
});
