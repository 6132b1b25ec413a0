import { isPlain } from '../harness/harness';
import { CHECK_NAME } from '../harness/wording';
import { textOf } from '../lexer/source';
import { invocationOf } from '../model/commands/invocation';
import { runsArguments } from '../model/commands/wrappers';
import { hasOr } from '../model/jumps';
import { functionsOf } from '../model/names/functions';
import { sourceClosure } from '../model/names/libraries';
import { scriptCommands } from '../model/names/test-code';
import { followOutput } from '../model/redirects';
import { nextStatement } from '../model/scope';
import { perFile } from '../model/script-file';
import { checkKindOf } from '../model/status/checks';
import { functionMayExit } from '../model/status/exits';
import { changeBy } from '../model/status/options';
import { errexitIn, type Place } from '../model/status/trace';
import { isPassedOver } from '../model/status/use';
import { countsOnErrexit, mayBeGivenErrexit } from '../model/status/verdict';
import { perFunction } from '../model/summary/per-function';
import { doesAnything } from '../parser/inline-tests';
import { soleBlock } from '../parser/traverse';
import type { Link, List, Word } from '../parser/tree';
import { checkIn, endsInNegatedCheck, functionNameAt, isInBranch } from './intent/checks';
import { failsOnPurpose, precedesFailure } from './intent/failures';
import { isMessage, isOutputRead, saysDifference } from './intent/messages';
import { isExcusedNegation } from './intent/shellcheck-comments';
import { forPlaces, reportAt, type Report, type Rule } from './rule';

const FORMS = {
  check: "nothing reads the status of this check, and no 'set -e' stops at it; add '|| exit 1'",
  negation: "nothing reads the status of this negation; add '|| exit 1'",
  subshell: "this failure ends only its '( )', and the script goes on; write '{ …; exit 1; }'",
  pipe: "nothing reads the status of this 'grep', and in a pipe the helper cannot end the script; add '|| exit 1'",
};

function checkPlace(place: Place): Report | undefined {
  const form = !countsOnErrexit(place) && formOf(place);
  if (!form || !isPassedOver(place) || precedesFailure(place)) return;
  // Its callers decide how a file of functions runs.
  if (!doesAnything(place.file.script.list)) return;
  // A negation is lost under `set -e` too.
  if (form !== 'negation' && (mayRunUnderErrexit(place) || restoresErrexit(place.file))) return;
  if (isExistenceBeforeGuardedCheck(place) || isExcusedNegation(place)) return;
  return reportAt(place.statement, FORMS[form]);
}

/** Undefined for a statement that has another use than its status. */
function formOf(place: Place): keyof typeof FORMS | undefined {
  const { link, command, file } = place;
  if (link.negated) return endsInNegatedCheck(place) ? 'negation' : undefined;
  const kind = checkIn(link, place);
  // `diff -q` still says which files differ.
  const printsBriefly = command.name === 'diff' && followOutput(command, 1) !== 'lost';
  if (kind === 'quiet') return printsBriefly && isOutputRead(place) ? undefined : 'check';
  if (kind === 'comparison') return showsDifference(place) ? undefined : 'check';
  if (kind === 'search') return pipesAssertion(place) ? 'pipe' : undefined;
  if (kind === 'expression' || isPureCheck(functionsOf(file).find(link.name)?.group)) {
    return 'check';
  }
  const isBranch = soleBlock(link)?.type === 'subshell' && isInBranch(place);
  return isBranch && failsOnPurpose(link, functionsOf(file)) ? 'subshell' : undefined;
}

/** A `diff` is there to print where that is read, in a branch or a helper, and before a check of the same files. */
function showsDifference(place: Place): boolean {
  const name = functionNameAt(place);
  const isInHelper = !/^$|test|^main$|compare|cmp/i.test(name) && !CHECK_NAME.test(name);
  const next = nextStatement(place);
  const isNamedNext = (file: Word): boolean => !!next && textOf(next).includes(textOf(file));
  const isRepeated =
    next &&
    /\b(?:cmp|diff)\b/.test(textOf(next)) &&
    invocationOf(place.command).operands.every(isNamedNext);
  return (
    isOutputRead(place) ||
    onlyReports(place.file) ||
    isInBranch(place) ||
    isInHelper ||
    !!isRepeated
  );
}

/** A script that tells a person what differs, and has no `exit` or `return` to fail by. */
const onlyReports = perFile((file): boolean => {
  const canFail = scriptCommands(file).some(({ name }) => name === 'exit' || name === 'return');
  return !canFail && scriptCommands(file).some((each) => isMessage(each) && saysDifference(each));
});

/** For the body of a function that does nothing but name its arguments and check them. */
function isPureCheck(body: List | null | undefined): boolean {
  const isPure = ({ isPipeline, last }: Link, isLast: boolean): boolean =>
    !isPipeline &&
    (isLast
      ? /expression|quiet/.test(checkKindOf(last) ?? '')
      : ['local', 'typeset', 'shift'].includes(last.name));
  return !!body?.statements.every(
    (each, index, all) =>
      !textOf(each).includes('=~') &&
      each.links.every((link) => isPure(link, index === all.length - 1)),
  );
}

/** `must frob list | grep one` */
function pipesAssertion(place: Place): boolean {
  const functions = functionsOf(place.file);
  const callee = !isOutputRead(place) && functions.find(place.link.commands[0].name);
  return !!callee && wrapsCommand(callee, functions) && functionMayExit(callee, functions);
}

/** Whether a function runs its arguments, or hands them to one that does. */
const wrapsCommand = perFunction(({ commands }, functions): boolean => {
  return commands.some((command) => {
    const callee = functions.find(command.name);
    return callee
      ? /\$[@*]/.test(textOf(command)) && wrapsCommand(callee, functions)
      : runsArguments(command);
  });
}, false);

/** From a caller, from a computed option, or from a library that is not found. */
function mayRunUnderErrexit(place: Place): boolean {
  const lacksLibrary = sourceClosure(place.file).gaps.some(({ file }) => file === place.file);
  return errexitIn(place) === 'unknown' || lacksLibrary || mayBeGivenErrexit(place.file);
}

/** A script whose first word on the matter is `set +e`, and its next `set -e`, counts on a caller to have it on. */
const restoresErrexit = perFile(({ script }): boolean => {
  const sets = script.switches.filter(({ name }) => name === 'set');
  const [first, next] = sets.flatMap((command) => changeBy(invocationOf(command)).errexit ?? []);
  return first === 'off' && next === 'on';
});

/** `[ -d dir ]`, and then `frob dir || die`: the next check fails as well. */
function isExistenceBeforeGuardedCheck(place: Place): boolean {
  const next = nextStatement(place);
  const isExistence = /^(?:test|\[\[?)\s+-[defx]\s+\S+(?:\s+\]\]?)?$/.test(textOf(place.statement));
  return isExistence && next !== undefined && hasOr(next);
}

export const unchecked: Rule = {
  name: 'unchecked',
  isDefault: true,
  needsDetail: true,
  summary: "without 'set -e', nothing reads the status of this check; add '|| exit 1'",
  explanation: `In a plain script without \`set -e\`, only an \`exit\` and the last command decide, so a closing \`exit 0\`
loses the last check too. These have no other use than their status, and are reported where nothing reads it:

- \`test\`, \`[ ]\`, \`[[ ]]\`, \`grep -q\`, \`grep >/dev/null\` and \`! command\`, and a function that is no more than such a check;
- \`cmp\` and \`diff\`, outside a branch, and unless the script's output is compared or is only a report;
- \`command || (…; exit 1)\`, where \`exit\` leaves only the \`( )\`;
- a helper that exits if its command fails, piped into \`grep\`.

A plain command may be a mere step, and a \`grep\` that prints may be there for that. They are left alone, as are
files that only define functions, and scripts that a caller or a missing library may put under \`set -e\`.`,
  bad: `frob add a || exit 1
frob list | grep -q a
frob verify`,
  good: `frob add a || exit 1
frob list | grep -q a || exit 1
frob verify`,
  appliesTo: isPlain,
  runsIn: ['script'],
  visitors: forPlaces(checkPlace),
};
