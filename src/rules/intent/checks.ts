// Which commands are meant as checks, for the rules on scripts that have no `&&`-chains.
import { roleOf } from '../../harness/command-table';
import { SOURCING } from '../../harness/commands';
import type { Harness } from '../../harness/harness';
import { PLAIN } from '../../harness/plain';
import { RUN } from '../../harness/run';
import { DESCRIBES_MACHINE } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { innermostInvocation, invocationOf } from '../../model/commands/invocation';
import { isArithmetic } from '../../model/conditionals';
import { findFunction } from '../../model/names/functions';
import { followOutput } from '../../model/redirects';
import type { Scope } from '../../model/scope';
import { perFile, type ScriptFile } from '../../model/script-file';
import { checkKindOf, type CheckKind } from '../../model/status/checks';
import type { Place } from '../../model/status/trace';
import { currentLink, outwards } from '../../model/surroundings';
import { commandsIn } from '../../parser/traverse';
import type { Command, Link, List, Statement } from '../../parser/tree';
import { expandingWords, isAssignment } from '../../parser/words';

export function nextStatement({ list, statementIndex }: Scope): Statement | undefined {
  return list.statements.at(statementIndex + 1);
}

/** The name of the function that a statement stands in; '' for none. */
export function functionNameAt({ unit }: Place): string {
  return namesByBody(unit.file).get(unit.list.statements) ?? '';
}

const namesByBody = perFile(
  ({ script }: ScriptFile) =>
    new Map(script.functions.map(({ body, functionName: name }) => [body.statements, name])),
);

/** The variables that hold what a command gave: by `x=$( )` or `x=$?` in these statements, or by `run`. */
export function resultsSetIn(statements: readonly Statement[], { settings }: ScriptFile): string[] {
  const names = commandsIn(statements)
    .flatMap(expandingWords)
    .map(textOf)
    .filter((text) => !DESCRIBES_MACHINE.test(text))
    .flatMap((text) => /^(\w+)="?(?:\$\((?!\()|`|\$\?)/.exec(text)?.[1] ?? []);
  return settings.harness.run ? [...names, ...RUN.resultVariables] : names;
}

export function isAssertion(command: Command, { checkName }: Harness): boolean {
  return command.type === 'simple' && (checkName.test(command.name) || command.name === 'is');
}

/** The kind of check that a link ends in, if it has no other use. */
export function checkIn(link: Link, place: Scope): CheckKind | undefined {
  const command = link.last;
  const kind = checkKindOf(command);
  const hasOtherUse = (): boolean =>
    isOwnFunction(command, place) || fillsMatches(command, place) || waitsForLine(link);
  return kind && !hasOtherUse() ? kind : undefined;
}

/** A script may have a function named `test`. */
function isOwnFunction(command: Command, { unit }: Scope): boolean {
  return command.type === 'simple' && findFunction(command.name, unit.file) !== undefined;
}

/** `[[ $line =~ ([0-9]+) ]]`, and then `${BASH_REMATCH[1]}`. */
function fillsMatches(command: Command, place: Scope): boolean {
  const end = place.list.statements.at(place.statementIndex + 2)?.end ?? nextStatement(place)?.end;
  const after = command.source.text.slice(command.end, end ?? command.end);
  return command.type === 'expression' && /BASH_REMATCH|\.sh\.match/.test(after);
}

/** `tail -f log | grep -q ready` */
function waitsForLine(link: Link): boolean {
  return /\b(?:tail|journalctl|logs?)\s.*(?<!\S)(?:-\w*[fF]|--follow)\b.*(?:\||\)$)/s.test(
    textOf(link),
  );
}

/** Whether a statement ends in a negated command that is meant to fail. */
export function endsInNegatedCheck(place: Place, link = place.statement.last): boolean {
  return link.negated && !ignoresStatus(link, place.list) && !isJudgedByOutput(link, place);
}

/** `! rm old`, `! mkdir -p out`, `! ((n++))` and `! shopt -s x` only keep `set -e` away. */
function ignoresStatus({ commands }: Link, list: List): boolean {
  const [command] = commands;
  if (commands.length > 1) return false;
  if (command.type === 'group') {
    return command.body.statements.every((each) => ignoresStatus(each.last, list));
  }
  if (command.type !== 'simple') return isArithmetic(command) && !checkKindOf(command);
  const isSetting = roleOf(command.name) === 'setting' && command.name !== 'cd';
  return (
    isSetting ||
    isTidying(command) ||
    SOURCING.includes(command.name) ||
    invocationOf(command).has('force')
  );
}

/** `! grep -v x log >rest`; or `! frob 2>err`, and then `grep locked err`. */
function isJudgedByOutput(link: Link, place: Place): boolean {
  const command = link.last;
  if (command.type !== 'simple') return false;
  const role = roleOf(command.name);
  if (followOutput(command, 1) === 'kept' && (role === 'check' || role === 'filter')) return true;
  const next = nextStatement(place);
  const keptIn = isAssignment(command)
    ? command.assignments.map((word) => textOf(word).replace(/=.*/s, ''))
    : command.redirects
        .filter(({ start }) => command.source.text[start] !== '<')
        .map(({ target }) => textOf(target));
  const nextText = next ? textOf(next) : '';
  return keptIn.some((name) => !/^(?:\d|-|\/dev\/\w+)$/.test(name) && nextText.includes(name));
}

const TIDYING = /^(?:\/[\w/]+\/)?(?:rm|rmdir|p?kill|killall|wait|umount|unalias)$/;

/** People run these in case there is something to do. */
export function isTidying(command: Command): boolean {
  const call = command.type === 'simple' && innermostInvocation(command, PLAIN);
  return call && TIDYING.test(call.name) && !call.has('asks');
}

/** Whether a statement is a branch or a fallback, or a part of one. */
export function isInBranch(place: Place): boolean {
  return outwards(place).some(
    (each) => each.role === 'branch' || currentLink(each).operator !== '',
  );
}
