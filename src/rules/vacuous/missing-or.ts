// `frob add fail "cannot add"`, where the `||` before the script's failing function is missing.
import { roleOf } from '../../harness/command-table';
import { textOf } from '../../lexer/source';
import { findFunction, functionsOf } from '../../model/names/functions';
import type { Scope } from '../../model/scope';
import { perFile, type ScriptFile } from '../../model/script-file';
import { hasLiteralSpace } from '../../parser/test-calls';
import type { Command } from '../../parser/tree';
import { argumentsOf, wordsOf } from '../../parser/words';
import { endsInFailure } from '../intent/failures';
import { reportAt, type Found } from '../rule';

/** The last plain word of a command, perhaps with a message after it. */
const LAST_NAME = /\s([A-Za-z_]\w*)(\s+(?:"[^"]*"|'[^']*'))?$/;

export function checkMissingOr(scope: Scope): Found {
  const { command, file } = scope;
  const names = fallbackNames(file);
  const [, name, text] = (names.size > 0 && LAST_NAME.exec(textOf(command))) || [];
  const [word, last] = names.has(name) ? argumentsOf(command).slice(text ? -2 : -1) : [];
  if (!word || textOf(word) !== name || takesNames(command, file)) return;
  const isFallback = text ? hasLiteralSpace(last) : followsSameFallback(name, scope);
  const message = `'${name}' is only an argument here, and is never run; put '||' before it`;
  return isFallback ? reportAt(command, message) : undefined;
}

/** The failing functions that follow a `||` somewhere in the script. */
const fallbackNames = perFile((file): ReadonlySet<string | undefined> => {
  const names = new Set(Array.from(file.text.matchAll(/\|\|[\s\\]*(\w+)/g), ([, name]) => name));
  const callees = [...names].flatMap((name) => findFunction(name, file) ?? []);
  return new Set(
    callees.filter(({ body }) => endsInFailure(body, functionsOf(file))).map(({ name }) => name),
  );
});

/** `unset -f die`, `echo fail` and `on_error fail "message"` mean the word. */
function takesNames({ name }: Command, file: ScriptFile): boolean {
  const role = roleOf(name);
  return role ? !role.endsWith('tool') && name !== 'cmp' : findFunction(name, file) !== undefined;
}

/** With no message it may be a subcommand, unless a call beside it ends in `|| fail`. */
function followsSameFallback(name: string, { list, statementIndex, command }: Scope): boolean {
  const program = textOf(wordsOf(command)[0]);
  const near = list.statements.slice(Math.max(0, statementIndex - 1), statementIndex + 2);
  return near
    .map(textOf)
    .some((text) => text.includes(`${program} `) && text.endsWith(`|| ${name}`));
}
