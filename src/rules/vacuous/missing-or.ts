// `frob add fail "cannot add"`, where the `||` before the script's failing function is missing.
import { roleOf } from '../../harness/command-table';
import { textOf } from '../../lexer/source';
import { findFunction, functionsOf } from '../../model/names/functions';
import type { Scope } from '../../model/scope';
import { perFile, type ScriptFile } from '../../model/script-file';
import { hasLiteralSpace } from '../../parser/test-calls';
import type { SimpleCommand, Statement } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { endsInFailure } from '../intent/failures';
import { reportAt, type Found } from '../rule';

/** The last plain word of a command, perhaps with a message after it. */
const LAST_NAME = /\s([A-Za-z_]\w*)(\s+(?:"[^"]*"|'[^']*'))?$/;

export function checkMissingOr(statement: Statement, scope: Scope): Found {
  const { file } = scope.unit;
  const command = fallbackNames(file).size > 0 ? statement.last.commands.at(-1) : undefined;
  if (command?.type !== 'simple') return;
  const [, name, message] = LAST_NAME.exec(textOf(command)) ?? [];
  const [word, last] = fallbackNames(file).has(name)
    ? argumentsOf(command).slice(message ? -2 : -1)
    : [];
  if (!word || textOf(word) !== name || takesNames(command, file)) return;
  const isFallback = message ? hasLiteralSpace(last) : followsSameFallback(name, command, scope);
  if (!isFallback) return;
  return reportAt(
    command,
    `'${name}' is only an argument here, and is never run; put '||' before it`,
  );
}

/** The failing functions that follow a `||` somewhere in the script. */
const fallbackNames = perFile((file: ScriptFile): ReadonlySet<string> => {
  const names = Array.from(file.lines.text.matchAll(/\|\|[\s\\]*(\w+)/g), ([, name]) => name);
  const fails = (name: string): boolean => {
    const body = findFunction(name, file)?.definition.body;
    return !!body && endsInFailure(body, functionsOf(file));
  };
  return new Set([...new Set(names)].filter(fails));
});

/** `unset -f die`, `echo fail` and `on_error fail "message"` mean the word. */
function takesNames({ name }: SimpleCommand, file: ScriptFile): boolean {
  const role = roleOf(name);
  const isTool = role === 'file tool' || role === 'system tool' || name === 'cmp';
  return role ? !isTool : findFunction(name, file) !== undefined;
}

/** With no message it may be a subcommand, unless a call beside it ends in `|| fail`. */
function followsSameFallback(name: string, command: SimpleCommand, scope: Scope): boolean {
  const { list, statementIndex } = scope;
  const program = list.source.text.slice(command.nameStart, command.nameEnd);
  return list.statements
    .slice(Math.max(0, statementIndex - 1), statementIndex + 2)
    .map(({ start, end }) => list.source.text.slice(start, end))
    .some((text) => text.includes(`${program} `) && text.endsWith(`|| ${name}`));
}
