// A command with its arguments, and what the table of commands says of them.
import type { CommandSpec, Meaning, Use } from '../../harness/command-spec';
import { specOf, withoutUsualPath } from '../../harness/command-table';
import type { Harness } from '../../harness/harness';
import { assignedValueStart } from '../../lexer/assignment';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { literalValue } from '../../lexer/unquote';
import type { SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { parseOptions, type Option } from './options';

/** For a command that the table lacks, every option is taken to have no value. */
const ANY_PROGRAM: CommandSpec = { role: 'system tool' };

export class Invocation {
  private parsed: ReturnType<typeof parseOptions> | null = null;

  constructor(
    /** '' if it is computed. */
    readonly name: string,
    /** All its arguments. */
    readonly words: readonly Word[],
    /** The command that runs this one, as `timeout` in `timeout 5 grep x log`. */
    readonly wrapper: Invocation | null = null,
    readonly spec: CommandSpec | undefined = specOf(name),
  ) {}

  /** All that run this one, innermost first. */
  get wrappers(): Invocation[] {
    const wrappers: Invocation[] = [];
    for (let each = this.wrapper; each; each = each.wrapper) wrappers.push(each);
    return wrappers;
  }

  get options(): readonly Option[] {
    return this.parse().options;
  }

  get operands(): readonly Word[] {
    return this.parse().operands;
  }

  /** Whether any option has one of these meanings. */
  has(...meanings: Meaning[]): boolean {
    const { options } = this;
    for (let index = 0; index < options.length; index++) {
      if (meanings.includes(options[index].meaning as Meaning)) return true;
    }
    return false;
  }

  /** The values of options, and the operands, that are put to one of these uses. */
  wordsFor(...uses: Use[]): Word[] {
    const words: Word[] = [];
    for (const { meaning, value } of this.options) {
      const use = meaning === 'script file' ? 'input' : meaning === 'target' ? 'path' : meaning;
      if (value && uses.includes(use as Use)) words.push(value);
    }
    return this.addOperands(uses, words);
  }

  operandsFor(...uses: Use[]): Word[] {
    return this.addOperands(uses, []);
  }

  /** Undefined where the table does not say. */
  useOfOperand(index: number): Use | undefined {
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

  private addOperands(uses: readonly Use[], words: Word[]): Word[] {
    const { operands } = this;
    for (let index = 0; index < operands.length; index++) {
      if (uses.includes(this.useOfOperand(index) as Use)) words.push(operands[index]);
    }
    return words;
  }

  private parse(): ReturnType<typeof parseOptions> {
    return (this.parsed ??= parseOptions(this.spec ?? ANY_PROGRAM, this.words));
  }
}

/** The command as it is written, which may be a wrapper. */
export function invocationOf(command: SimpleCommand): Invocation {
  return new Invocation(withoutUsualPath(command.name), argumentsOf(command));
}

/** Reads the arguments as those of `grep`. A harness's own version takes a `!` before them. */
export function asGrep({ name, words, wrapper, spec }: Invocation): Invocation {
  const start = !spec && words.length > 0 && textOf(words[0]) === '!' ? 1 : 0;
  return new Invocation(name, words.slice(start), wrapper, specOf('grep'));
}

/** The command that does the work: `git log` in `test_must_fail env A=b git log`. */
export function innermostInvocation(command: SimpleCommand, harness: Harness): Invocation {
  let invocation = invocationOf(command);
  for (;;) {
    const words = isWrapper(invocation.name, harness) ? wrappedWords(invocation, harness) : NONE;
    if (words.length === 0) return invocation;
    invocation = new Invocation(literalValue(words[0]) ?? '', words.slice(1), invocation);
  }
}

/** A standard one such as `env`, or one of the harness such as `run`. */
export function isWrapper(name: string, { wrappers }: Harness): boolean {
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
