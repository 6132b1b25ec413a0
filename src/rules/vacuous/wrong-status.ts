// A `$?` that belongs to a command which cannot fail, and not to the one before it.
import { roleOf } from '../../harness/command-table';
import { SAYS_FAILURE } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { invocationOf } from '../../model/commands/invocation';
import { nextStatement, outputIsRead, type Scope } from '../../model/scope';
import { perFile, type ScriptFile } from '../../model/script-file';
import { readsStatus, startsByReadingStatus } from '../../model/status/status-reads';
import { goesByExitStatus } from '../../model/status/verdict';
import { commandsIn } from '../../parser/traverse';
import type { Command, Statement } from '../../parser/tree';
import { expandingWords, hasCode, isAssignment } from '../../parser/words';
import { reportAt, type Found } from '../rule';
import { SIGN_OF_VERDICT } from './check';

const mentionsStatus = perFile(({ text }) => /\$\{?\?/.test(text));

export function checkStatusOwner(scope: Scope): Found {
  const { link, command: owner, file } = scope;
  const next = mentionsStatus(file) && link.operator === '' && link.simple && nextStatement(scope);
  if (!next || !alwaysSucceeds(owner) || !startsByReadingStatus(next)) {
    return;
  }
  const reader = commandsIn([next]).find(readsStatus);
  // `echo on >/sys/power` may fail to write.
  if (!reader || !judgesStatus(reader, owner) || (owner.name === 'echo' && outputIsRead(scope))) {
    return;
  }
  const { source, start } = reader;
  const end = reader.type === 'case' ? reader.words[0].end : reader.end;
  // A substitution on the way to it brings a status of its own.
  if (!/^(?:(?!\$\([^(]|`)[^])*?\$\{?\?/.test(next.source.text.slice(next.start, end))) return;
  if (onlyGuardsAStep(next, file)) return;
  const what = owner.name === '' ? 'the assignment' : `the '${owner.name}'`;
  const advice =
    roleOf(owner.name) === 'declaration' && substitutes(owner)
      ? 'declare the variable first, and assign it apart'
      : 'keep the status in a variable right after its command';
  const message = `this is the status of ${what} before it, which is always 0; ${advice}`;
  return reportAt({ source, start, end }, message);
}

/** `declare -p name` and `export -f name` ask whether there is one. */
function alwaysSucceeds(command: Command): boolean {
  if (isAssignment(command)) return !substitutes(command) && command.redirects.length === 0;
  if (roleOf(command.name) !== 'declaration') return command.name === 'echo';
  return !invocationOf(command).has('asks', 'functions');
}

function substitutes(command: Command): boolean {
  return expandingWords(command).some(hasCode);
}

/** A test, or `status=$?`. `exit $?` is harmless, unless it follows a complaint or a lost status. */
function judgesStatus(reader: Command, owner: Command): boolean {
  const role = reader.type === 'simple' ? roleOf(reader.name) : 'check';
  if (role !== 'jump') return role === 'check' || role === 'declaration' || isAssignment(reader);
  return owner.name === 'echo' ? SAYS_FAILURE.test(textOf(owner)) : substitutes(owner);
}

/** Without `set -e`, `if [ $? -eq 0 ]; then echo $size; fi` is no part of the verdict. */
function onlyGuardsAStep(statement: Statement, file: ScriptFile): boolean {
  const guarded = /^.*\$\?"? (?:-eq|==?) "?0"?[ \]]*(?:;|\n|&&)([^]*)/.exec(textOf(statement))?.[1];
  return !!guarded && !SIGN_OF_VERDICT.test(guarded) && goesByExitStatus(file);
}
