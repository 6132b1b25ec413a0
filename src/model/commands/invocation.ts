// A command with its arguments, and what the table of commands says of them.
import type { CommandSpec, Meaning, Use } from '../../harness/command-spec';
import { specOf, withoutUsualPath } from '../../harness/command-table';
import type { Harness } from '../../harness/harness';
import { assignedValueStart } from '../../lexer/assignment';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { literalValue } from '../../lexer/unquote';
import type { Command, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { parseOptions, type Option, type SortedWords } from './options';

/** For a command that the table lacks, every option is taken to have no value. */
const ANY_PROGRAM: CommandSpec = { role: 'system tool' };
/** The usual `test_must_fail git log`: a plain name right after the wrapper's. */
const NEXT_NAME = / ([a-z][\w-]*) /y;

export class Invocation {
  private parsed: SortedWords | null = null;

  constructor(
    /** '' if it is computed. */
    readonly name: string,
    /** All its arguments. */
    readonly words: readonly Word[],
    /** The commands that run this one, innermost first, as `timeout` in `timeout 5 grep x log`. */
    readonly wrappers: readonly Invocation[] = NONE,
    readonly spec: CommandSpec | undefined = specOf(name),
  ) {}

  get options(): readonly Option[] {
    return (this.parsed ??= parseOptions(this.spec ?? ANY_PROGRAM, this.words)).options;
  }

  get operands(): readonly Word[] {
    return (this.parsed ??= parseOptions(this.spec ?? ANY_PROGRAM, this.words)).operands;
  }

  /** Whether any option has one of these meanings. */
  has(...meanings: Meaning[]): boolean {
    return this.options.some(({ meaning }) => meanings.includes(meaning as Meaning));
  }

  /** The values of options, and the operands, that are put to one of these uses. */
  wordsFor(...uses: Use[]): Word[] {
    const words: Word[] = [];
    for (const { meaning, value } of this.options) {
      const use = meaning === 'script file' ? 'input' : meaning === 'target' ? 'path' : meaning;
      if (value && uses.includes(use as Use)) words.push(value);
    }
    return words.concat(this.operandsFor(...uses));
  }

  operandsFor(...uses: Use[]): Word[] {
    return this.operands.filter((_, index) => uses.includes(this.useOfOperand(index) as Use));
  }

  /** Undefined where the table does not say. */
  private useOfOperand(index: number): Use | undefined {
    const { operands: uses, lastOperand } = this.spec ?? ANY_PROGRAM;
    if (!uses) return;
    const isLast = index > 0 && index === this.operands.length - 1;
    if (lastOperand && isLast && !this.has('target')) return lastOperand;
    const skipped = uses[0] === 'script' && this.has('script', 'script file') ? 1 : 0;
    const use = uses[Math.min(index + skipped, uses.length - 1)];
    if (use === 'variable' && this.has('functions')) return 'text';
    const isEdited =
      use === 'input' ? this.has('in place') : use === 'output' && this.has('append');
    return isEdited ? 'edited' : use;
  }
}

/** The command as it is written, which may be a wrapper. A compound one has no name and no words. */
export function invocationOf(command: Command): Invocation {
  return new Invocation(withoutUsualPath(command.name), argumentsOf(command));
}

/** Reads the arguments as those of a standard tool. A harness's own version takes a `!` before them. */
export function readAs(tool: 'grep' | 'diff', { name, words, spec }: Invocation): Invocation {
  const start = !spec && words.length > 0 && textOf(words[0]) === '!' ? 1 : 0;
  return new Invocation(name, words.slice(start), NONE, spec ?? specOf(tool));
}

/** The command that does the work: `git log` in `test_must_fail env A=b git log`. */
export function innermostInvocation(command: Command, harness: Harness): Invocation {
  for (let call = invocationOf(command); ;) {
    const words = isWrapper(call.name, harness) ? wrappedWords(call, harness) : NONE;
    if (words.length === 0) return call;
    call = new Invocation(literalValue(words[0]) ?? '', words.slice(1), [call, ...call.wrappers]);
  }
}

/** Its name alone, which for most commands takes no look at their words. */
export function innermostName(command: Command, harness: Harness): string {
  if (!isWrapper(command.name, harness)) return command.name;
  return plainNameBehind(command, harness) ?? innermostInvocation(command, harness).name;
}

/** The names of all that get to run: `test_must_fail env A=b git log` gives three. */
export function invokedNames(command: Command, harness: Harness): string[] {
  if (!isWrapper(command.name, harness)) return command.type === 'simple' ? [command.name] : [];
  const innermost = innermostInvocation(command, harness);
  return [innermost, ...innermost.wrappers].map(({ name }) => name).reverse();
}

export function plainNameBehind(command: Command, harness: Harness): string | undefined {
  NEXT_NAME.lastIndex = command.nameEnd;
  const next = harness.statusChecks.get(command.name) === 0 && NEXT_NAME.exec(command.source.text);
  return next && !isWrapper(next[1], harness) ? next[1] : undefined;
}

/** A standard one such as `env`, or one of the harness such as `run`. */
function isWrapper(name: string, { wrappers }: Harness): boolean {
  return wrappers.has(name) || specOf(name)?.role === 'wrapper';
}

/** The name and the arguments of the command that a wrapper runs. */
function wrappedWords(invocation: Invocation, harness: Harness): readonly Word[] {
  const { name, spec } = invocation;
  // `command -v name` only looks the name up, and `env -S` takes a line of code.
  if (spec && invocation.has('asks', 'script')) return [];
  const words = spec ? invocation.operands : invocation.words;
  const first = spec?.ownOperands ?? harness.statusChecks.get(name) ?? 0;
  const isOwn = (word: Word): boolean => isAssignmentWord(word) || /^(?:-|!$)/.test(textOf(word));
  const start = words.findIndex((word, index) => index >= first && !isOwn(word));
  return start < 0 ? [] : words.slice(start);
}

export function isAssignmentWord({ source, start, end }: Word): boolean {
  return assignedValueStart(source.codes, start, end) >= 0;
}
