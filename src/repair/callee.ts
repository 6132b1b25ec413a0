// What a simple command runs, once wrappers such as `env` are taken off.
import { specOf, withoutUsualPath } from '../harness/command-table';
import { textOf } from '../lexer/source';
import { literalValue } from '../lexer/unquote';
import { innermostInvocation, Invocation } from '../model/commands/invocation';
import { findFunction } from '../model/names/functions';
import { perFile, type ScriptFile } from '../model/script-file';
import type { List, SimpleCommand } from '../parser/tree';
import { wordsOf } from '../parser/words';

export interface Callee {
  /**
   * An assertion is one by its name, and a status check is `run` or `test_must_fail`. A program is
   * whatever is no standard tool and no function: the program under test, as a rule.
   */
  readonly kind: 'assertion' | 'status check' | 'function' | 'tool' | 'program' | 'computed';
  readonly call: Invocation;
  /** The names of the commands that run it, innermost first. */
  readonly wrappers: readonly string[];
  /** Of a function, unless it is defined in a test's body. */
  readonly body?: List;
}

export function calleeOf(command: SimpleCommand, file: ScriptFile): Callee {
  const { harness } = file.settings;
  const innermost = innermostInvocation(command, harness);
  const wrappers = innermost.wrappers.map(({ name }) => name);
  const call = new Invocation(nameOf(innermost, command), innermost.words);
  const names = [call.name, ...wrappers];
  if (names.some((name) => harness.statusChecks.has(name))) {
    return { kind: 'status check', call, wrappers };
  }
  if (names.some((name) => harness.checkName.test(name))) {
    return { kind: 'assertion', call, wrappers };
  }
  if (call.name === '') return { kind: 'computed', call, wrappers };
  const body = findFunction(call.name, file)?.body;
  if (body || definedNames(file).has(call.name)) return { kind: 'function', call, wrappers, body };
  return { kind: call.spec && !runsProgram(call) ? 'tool' : 'program', call, wrappers };
}

/** Found in the text, so as to take in those that test bodies define. */
const definedNames = perFile(
  ({ lines }: ScriptFile) => new Set(lines.text.match(/(?<![\w-])[\w-]+(?= *\(\)\s*[{(])/g)),
);

/** `/bin/rm` and `$RM` are `rm`; `$FROB` and `"$dir/frob"` are programs; `"$@"` and `$step` get ''. */
function nameOf({ name, words }: Invocation, command: SimpleCommand): string {
  if (name !== '') return withoutUsualPath(name);
  const word = wordsOf(command).at(-words.length - 1);
  const text = word ? textOf(word) : '';
  const variable = /^"?\$\{?([A-Z][A-Z\d_]*)\}?"?$/.exec(text)?.[1].toLowerCase();
  if (variable) return [variable, variable.split('_')[0]].find(specOf) ?? text;
  return /\/[\w.-]+"?$/.test(text) ? text : '';
}

/** `sh frob.sh` and `make check`, as opposed to `sh -c 'rm old'` and `ssh host rm old`. */
function runsProgram(call: Invocation): boolean {
  const { name, spec } = call;
  const runsAnything = spec?.isBuiltin === true || name === 'ssh' || name === 'su';
  return spec?.role === 'interpreter' && !runsAnything && !call.has('script');
}

/** The words that say what a program is to do: its name, its options and its first operands. */
export function leadingWords({ name, words }: Invocation, operands = 2): string[] {
  let seen = 0;
  const texts = words.map((word) => literalValue(word) ?? textOf(word));
  return [name, ...texts.filter((text) => text.startsWith('-') || seen++ < operands)];
}
