import { CHECK_NAME } from '../harness/wording';
import { textOf } from '../lexer/source';
import { invocationOf } from '../model/commands/invocation';
import { hasOr } from '../model/jumps';
import { commandsOf, functionsOf, type Callee, type Functions } from '../model/names/functions';
import { sourceClosure } from '../model/names/libraries';
import { scriptCommands } from '../model/names/test-code';
import { followOutput } from '../model/redirects';
import { perFile, type ScriptFile } from '../model/script-file';
import { checkKindOf } from '../model/status/checks';
import { functionMayExit } from '../model/status/exits';
import { changeBy } from '../model/status/options';
import { runsArguments } from '../model/status/reach';
import { errexitIn, type Place } from '../model/status/trace';
import { isPassedOver } from '../model/status/use';
import { countsOnErrexit, mayBeGivenErrexit } from '../model/status/verdict';
import { perFunction } from '../model/summary/per-function';
import { doesAnything } from '../parser/inline-tests';
import { soleCommand } from '../parser/traverse';
import type { Command, Link, SimpleCommand } from '../parser/tree';
import {
  checkIn,
  endsInNegatedCheck,
  functionNameAt,
  isInBranch,
  nextStatement,
} from './intent/checks';
import { failsOnPurpose, precedesFailure } from './intent/failures';
import { isMessage, saysDifference } from './intent/messages';
import { isOutputRead } from './intent/printed-verdicts';
import { isExcusedNegation } from './intent/shellcheck-comments';
import { forPlaces, reportAtPlace } from './places';
import type { Report, Rule } from './rule';

const MESSAGES = {
  check: "nothing reads the status of this check, and no 'set -e' stops at it; add '|| exit 1'",
  negation: "nothing reads the status of this negation; add '|| exit 1'",
  subshell: "this failure ends only its '( )', and the script goes on; write '{ …; exit 1; }'",
  pipe: "nothing reads the status of this 'grep', and in a pipe the helper cannot end the script; add '|| exit 1'",
};

type Form = keyof typeof MESSAGES;

const EXEMPTIONS: readonly ((place: Place, form: Form) => boolean)[] = [
  precedesFailure,
  isInLibrary,
  mayRunUnderErrexit,
  restoresErrexit,
  isExistenceBeforeGuardedCheck,
  isExcusedNegation,
];

function checkPlace(place: Place): Report | undefined {
  if (countsOnErrexit(place)) return;
  const form = formOf(place);
  if (!form || !isPassedOver(place)) return;
  if (EXEMPTIONS.some((isExempt) => isExempt(place, form))) return;
  return reportAtPlace(place, MESSAGES[form]);
}

/** Undefined for a statement that has another use than its status. */
function formOf(place: Place): Form | undefined {
  const link = place.statement.last;
  if (link.negated) return endsInNegatedCheck(place) ? 'negation' : undefined;
  const kind = checkIn(link, place);
  if (kind === 'expression') return 'check';
  if (kind === 'quiet') return printsBriefly(link) && isOutputRead(place) ? undefined : 'check';
  if (kind === 'comparison') return showsDifference(link, place) ? undefined : 'check';
  if (kind === 'search') return pipesAssertion(link, place) ? 'pipe' : undefined;
  if (callsPureCheck(link, place)) return 'check';
  const isSubshell = soleCommand(link)?.type === 'subshell';
  return isSubshell && isInBranch(place) && failsOnPurpose(link, functionsOf(place.unit.file))
    ? 'subshell'
    : undefined;
}

/** `diff -q` still says which files differ. */
function printsBriefly(link: Link): boolean {
  const command = link.last;
  return (
    command.type === 'simple' && command.name === 'diff' && followOutput(command, 1) !== 'lost'
  );
}

/** A `diff` is there to print where that is read, in a branch or a helper, and before a check of the same files. */
function showsDifference(link: Link, place: Place): boolean {
  const name = functionNameAt(place);
  const isInHelper =
    name !== '' && !/test|^main$|compare|cmp/i.test(name) && !CHECK_NAME.test(name);
  const command = link.last;
  const files = command.type === 'simple' ? invocationOf(command).operands.map(textOf) : [];
  const next = nextStatement(place);
  const isRepeated =
    next !== undefined &&
    /\b(?:cmp|diff)\b/.test(textOf(next)) &&
    files.every((file) => textOf(next).includes(file));
  const isForReader = isOutputRead(place) || onlyReports(place.unit.file);
  return isInBranch(place) || isInHelper || isRepeated || isForReader;
}

/** A script that tells a person what differs, and has no `exit` or `return` to fail by. */
const onlyReports = perFile((file: ScriptFile): boolean => {
  const commands = scriptCommands(file).filter((command) => command.type === 'simple');
  return (
    commands.some((each) => isMessage(each) && saysDifference(each)) &&
    !commands.some(({ name }) => name === 'exit' || name === 'return')
  );
});

/** `same a b`, where `same` does nothing but name its arguments and check them. */
function callsPureCheck({ simple }: Link, { unit }: Place): boolean {
  const callee = functionsOf(unit.file).find(simple?.name ?? '');
  const block = callee?.definition.body.statements[0].links[0].commands[0];
  if (block?.type !== 'group') return false;
  const { body } = block;
  const isPure = ({ commands: [command, ...piped] }: Link, isLast: boolean): boolean =>
    piped.length === 0 &&
    (isLast
      ? ['expression', 'quiet'].includes(checkKindOf(command) ?? '')
      : namesArguments(command));
  return (
    !/=~/.test(textOf(block)) &&
    body.statements.every(({ links }, index) =>
      links.every((each) => isPure(each, index === body.statements.length - 1)),
    )
  );
}

function namesArguments(command: Command): boolean {
  return command.type === 'simple' && ['local', 'typeset', 'shift'].includes(command.name);
}

/** `must frob list | grep one` */
function pipesAssertion({ commands }: Link, place: Place): boolean {
  const [first] = commands;
  if (isOutputRead(place)) return false;
  const functions = functionsOf(place.unit.file);
  const callee = first.type === 'simple' ? functions.find(first.name) : undefined;
  return callee !== undefined && isWrapper(callee, functions) && functionMayExit(callee, functions);
}

/** Whether a function runs its arguments, or hands them to one that does. */
const isWrapper = perFunction(
  ({ definition }: Callee, functions: Functions): boolean =>
    commandsOf(definition).some((command) => {
      const callee = command.type === 'simple' ? functions.find(command.name) : undefined;
      return callee
        ? /\$[@*]/.test(textOf(command as SimpleCommand)) && isWrapper(callee, functions)
        : runsArguments(command);
    }),
  false,
);

/** Its callers decide how a file of functions runs. */
function isInLibrary({ unit }: Place): boolean {
  return !doesAnything(unit.file.script.list);
}

/** From a caller, from a computed option, or from a library that is not found. A negation is lost all the same. */
function mayRunUnderErrexit(place: Place, form: Form): boolean {
  const { file } = place.unit;
  const lacksLibrary = sourceClosure(file).gaps.some((gap) => gap.file === file);
  return (
    form !== 'negation' &&
    (errexitIn(place) === 'unknown' || lacksLibrary || mayBeGivenErrexit(file))
  );
}

/** A script whose first word on the matter is `set +e`, and its next `set -e`, counts on a caller to have it on. */
function restoresErrexit({ unit }: Place, form: Form): boolean {
  const [first, next] = errexitSettings(unit.file);
  return form !== 'negation' && first === 'off' && next === 'on';
}

const errexitSettings = perFile(({ script }: ScriptFile) =>
  script.switches
    .filter(({ name }) => name === 'set')
    .flatMap((command) => changeBy(invocationOf(command)).errexit ?? []),
);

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
  appliesTo: ({ testForm }) => testForm === 'inline',
  runsIn: ['script'],
  visitors: forPlaces(checkPlace),
};
