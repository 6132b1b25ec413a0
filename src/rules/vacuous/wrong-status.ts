// A `$?` that belongs to a command which cannot fail, and not to the one before it.
import { roleOf } from '../../harness/command-table';
import { SAYS_FAILURE } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { invocationOf } from '../../model/commands/invocation';
import type { Scope } from '../../model/scope';
import { perFile } from '../../model/script-file';
import { readsStatus, startsByReadingStatus } from '../../model/status/status-reads';
import { goesByExitStatus } from '../../model/status/verdict';
import { outputIsRead } from '../../model/surroundings';
import { commandsIn } from '../../parser/traverse';
import type { Command, SimpleCommand, Statement } from '../../parser/tree';
import { expandingWords, isAssignment } from '../../parser/words';
import { reportAt, type Found } from '../rule';
import { SIGN_OF_VERDICT } from './check';

const mentionsStatus = perFile(({ lines }) => /\$\{?\?/.test(lines.text));

export function checkStatusOwner(statement: Statement, scope: Scope): Found {
  if (!mentionsStatus(scope.unit.file)) return;
  const { source, statements } = scope.list;
  const owner = statement.links.length === 1 ? statement.links[0].simple : null;
  const next = statements[scope.statementIndex + 1];
  if (!owner || !alwaysSucceeds(owner) || !startsByReadingStatus(next)) return;
  const reader = commandsIn([next]).find(readsStatus);
  if (!reader || !judgesStatus(reader, owner) || mayFailToWrite(owner, scope)) return;
  const end = reader.type === 'case' ? reader.words[0].end : reader.end;
  // A substitution on the way to it brings a status of its own.
  if (!/^(?:(?!\$\([^(]|`)[^])*?\$\{?\?/.test(source.text.slice(next.start, end))) return;
  if (onlyGuardsAStep(source.text.slice(next.start, next.end), scope)) return;
  const what = owner.name === '' ? 'the assignment' : `the '${owner.name}'`;
  const advice =
    roleOf(owner.name) === 'declaration' && runsCommand(owner)
      ? 'declare the variable first, and assign it apart'
      : 'keep the status in a variable right after its command';
  const message = `this is the status of ${what} before it, which is always 0; ${advice}`;
  return reportAt({ source, start: reader.start, end }, message);
}

/** `declare -p name` and `export -f name` ask whether there is one. */
function alwaysSucceeds(command: SimpleCommand): boolean {
  if (isAssignment(command)) return !runsCommand(command) && command.redirects.length === 0;
  if (roleOf(command.name) !== 'declaration') return command.name === 'echo';
  return !invocationOf(command).has('asks', 'functions');
}

function runsCommand(command: SimpleCommand): boolean {
  return expandingWords(command).some(({ expansions }) => expansions.some(({ code }) => code));
}

/** A test, or `status=$?`. `exit $?` is harmless, unless it follows a complaint or a lost status. */
function judgesStatus(reader: Command, owner: SimpleCommand): boolean {
  const role = reader.type === 'simple' ? roleOf(reader.name) : 'check';
  if (role !== 'jump') return role === 'check' || role === 'declaration' || isAssignment(reader);
  return owner.name === 'echo' ? SAYS_FAILURE.test(textOf(owner)) : runsCommand(owner);
}

/** Without `set -e`, `if [ $? -eq 0 ]; then echo $size; fi` is no part of the verdict. */
function onlyGuardsAStep(statement: string, { unit }: Scope): boolean {
  const guarded = /^.*\$\?"? (?:-eq|==?) "?0"?[ \]]*(?:;|\n|&&)([^]*)/.exec(statement)?.[1];
  return !!guarded && !SIGN_OF_VERDICT.test(guarded) && goesByExitStatus(unit.file);
}

/** `echo on >/sys/power` */
function mayFailToWrite({ name }: SimpleCommand, scope: Scope): boolean {
  return name === 'echo' && outputIsRead({ ...scope, linkIndex: 0, stageIndex: 0 });
}
