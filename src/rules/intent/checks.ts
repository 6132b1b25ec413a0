// Which commands are meant as checks, for the rules on scripts that have no `&&`-chains.
import { roleOf } from '../../harness/command-table';
import { SOURCING } from '../../harness/commands';
import { PLAIN } from '../../harness/plain';
import { DESCRIBES_MACHINE } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { innermostInvocation, invocationOf } from '../../model/commands/invocation';
import { isArithmetic } from '../../model/conditionals';
import { findFunction } from '../../model/names/functions';
import { keepsOutput } from '../../model/redirects';
import { nextStatement, outwards, type Scope } from '../../model/scope';
import { perFile, type ScriptFile } from '../../model/script-file';
import { checkKindOf, type CheckKind } from '../../model/status/checks';
import type { Place } from '../../model/status/trace';
import { summariesIn } from '../../model/summary';
import { commandsIn } from '../../parser/traverse';
import type { Command, Link, Statement } from '../../parser/tree';
import { expandingWords, isAssignment } from '../../parser/words';

const FOLLOWS_LOG = /\b(?:tail|journalctl|logs?)\s.*(?<!\S)(?:-\w*[fF]|--follow)\b.*(?:\||\)$)/s;
const CLEARS_AWAY = /^(?:\/[\w/]+\/)?(?:rm|rmdir|p?kill|killall|wait|umount|unalias)$/;

/** The name of the function that a statement stands in; '' for none. */
export function functionNameAt({ unit, file }: Scope): string {
  return namesByBody(file).get(unit.list.statements) ?? '';
}

const namesByBody = perFile(
  (file) => new Map(summariesIn(file).map(({ body, name }) => [body.statements, name])),
);

/** The variables that hold what a command gave: by `x=$( )` or `x=$?` in these statements, or by `run`. */
export function resultsSetIn(statements: readonly Statement[], { harness }: ScriptFile): string[] {
  return commandsIn(statements)
    .flatMap((command) => expandingWords(command).map(textOf))
    .filter((text) => !DESCRIBES_MACHINE.test(text))
    .flatMap((text) => /^(\w+)="?(?:\$\((?!\()|`|\$\?)/.exec(text)?.[1] ?? [])
    .concat(harness.run?.resultVariables ?? []);
}

export function isAssertion({ name }: Command, { harness }: ScriptFile): boolean {
  return harness.checkName.test(name) || name === 'is';
}

/** The kind of check that a link ends in, if it has no other use. */
export function checkIn(link: Link, scope: Scope): CheckKind | undefined {
  const kind = checkKindOf(link.last);
  // A script may have a function named `test`, and `tail -f log | grep -q ready` only waits.
  if (!kind || findFunction(link.last.name, scope.file) || FOLLOWS_LOG.test(textOf(link))) return;
  return fillsMatches(link.last, scope) ? undefined : kind;
}

/** `[[ $line =~ ([0-9]+) ]]`, and then `${BASH_REMATCH[1]}`. */
function fillsMatches({ type, source, end }: Command, { list, statementIndex }: Scope): boolean {
  const later = list.statements.slice(statementIndex + 1, statementIndex + 3);
  const after = source.text.slice(end, later.at(-1)?.end ?? end);
  return type === 'expression' && /BASH_REMATCH|\.sh\.match/.test(after);
}

/** Whether a statement ends in a negated command that is meant to fail. */
export function endsInNegatedCheck(place: Place, link = place.link): boolean {
  return link.negated && !ignoresStatus(link) && !isJudgedByOutput(link.last, place);
}

/** `! rm old`, `! mkdir -p out`, `! ((n++))` and `! shopt -s x` only keep `set -e` away. */
function ignoresStatus({ last: command, isPipeline }: Link): boolean {
  const { name, type } = command;
  if (isPipeline) return false;
  if (type === 'group') return command.body.statements.every(({ last }) => ignoresStatus(last));
  if (type !== 'simple') return isArithmetic(command) && !checkKindOf(command);
  const changesShell = (roleOf(name) === 'setting' && name !== 'cd') || SOURCING.includes(name);
  return changesShell || isTidying(command) || invocationOf(command).has('force');
}

/** `! grep -v x log >rest`; or `! frob 2>err`, and then `grep locked err`. */
function isJudgedByOutput(command: Command, place: Place): boolean {
  const { type, name, source, assignments, redirects } = command;
  if (type !== 'simple') return false;
  if (keepsOutput(command) && /check|filter/.test(roleOf(name) ?? '')) return true;
  const next = nextStatement(place);
  const keptIn = isAssignment(command)
    ? assignments.map((word) => textOf(word).replace(/=.*/s, ''))
    : redirects
        .filter(({ start }) => source.text[start] !== '<')
        .map(({ target }) => textOf(target));
  return keptIn.some(
    (each) => !/^(?:\d|-|\/dev\/\w+)$/.test(each) && next && textOf(next).includes(each),
  );
}

/** People run these in case there is something to do. */
export function isTidying(command: Command): boolean {
  const call = innermostInvocation(command, PLAIN);
  return CLEARS_AWAY.test(call.name) && !call.has('asks');
}

/** Whether a statement is a branch or a fallback, or a part of one. */
export function isInBranch(place: Place): boolean {
  return outwards(place).some(({ role, link }) => role === 'branch' || link.operator !== '');
}
