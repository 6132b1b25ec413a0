// Whether a command can read the here-doc or the pipe that it is given.
import { specOf } from '../../harness/command-table';
import { TESTS } from '../../harness/commands';
import { CHECK_NAME } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { literalValue, unquotedText } from '../../lexer/unquote';
import { invocationOf, readAs, type Invocation } from '../../model/commands/invocation';
import { findFunction } from '../../model/names/functions';
import { perFile, type ScriptFile } from '../../model/script-file';
import { functionsByName, type Summary } from '../../model/summary';
import { clausesOf, linksOf } from '../../parser/traverse';
import type { Command, IfCommand, List, Word } from '../../parser/tree';
import { expandingWords, operatorOf } from '../../parser/words';
import { answerFor, countArguments, type ArgumentCount } from './argument-count';
import { stockIgnoresInput } from './stock-assertions';

const MAX_CALL_DEPTH = 8;
/** By a path, or by a copy of its descriptor. */
const OPENS_INPUT = /\/dev\/(?:stdin|fd\/0)| -t 0|<&|<\s*"?\$/;
const ASKS_ABOUT_INPUT = / -t |\/dev\/stdin/;
/** An argument by which a command is told to read its input. */
const NAMES_INPUT = /^(?:-|-f-|--stdin|--file=-)$|\/dev\/(?:stdin|fd\/0)|\/proc\/self\/fd\/0/;

/** Whether a check, or a function, is certain to leave its here-doc unread. */
export function ignoresHeredoc(command: Command, file: ScriptFile): boolean {
  const { name } = command;
  const isCheck =
    file.harness.greps.includes(name) ||
    file.harness.comparisons.has(name) ||
    CHECK_NAME.test(name);
  // Most commands are programs, and to make sure of that would take reading the libraries.
  const mayIgnore = isCheck || neverReads(name) || functionsByName(file).has(name);
  return mayIgnore && !readersIn(file).inCall(command, null);
}

/** A substitution in a command's words can read a pipe, though not the command's here-doc. */
export function ignoresPipe(command: Command, file: ScriptFile): boolean {
  return ignoresHeredoc(command, file) && !readersIn(file).inWords(command, null);
}

/** `rm -i` and `mv` may ask a question, and read the answer. */
function neverReads(name: string): boolean {
  const spec = specOf(name);
  return spec?.stdin === 'never' && (spec.isBuiltin ?? (name === 'mkdir' || name === 'touch'));
}

const readersIn = perFile((file) => new InputReaders(file));

/** Each method tells whether some code may read the input, in a function that was given `count` arguments. */
class InputReaders {
  private readonly byCall = new Map<string, boolean>();
  private depth = 0;

  constructor(private readonly file: ScriptFile) {}

  inCall(command: Command, count: ArgumentCount): boolean {
    if (TESTS.includes(command.name)) return ASKS_ABOUT_INPUT.test(textOf(command));
    if (command.nameStart < 0 || neverReads(command.name)) return false;
    const call = invocationOf(command);
    return this.inProgram(call, count) || call.words.some(mayNameInput);
  }

  private inProgram(call: Invocation, count: ArgumentCount): boolean {
    const { greps, comparisons } = this.file.harness;
    if (greps.includes(call.name)) return !readsFilesOnly(readAs('grep', call), 1);
    // Given one file, `cmp` compares it with its input.
    if (comparisons.has(call.name)) return !readsFilesOnly(readAs('diff', call), 2);
    const callee = findFunction(call.name, this.file);
    if (!callee) return !stockIgnoresInput(call, this.file);
    return (
      this.depth === MAX_CALL_DEPTH || this.inFunction(callee, countArguments(call.words, count))
    );
  }

  private inFunction({ name, definition, body }: Summary, count: ArgumentCount): boolean {
    const call = `${name} ${count}`;
    if (!this.byCall.has(call)) {
      const text = textOf(definition);
      // A function that calls itself meets this answer.
      this.byCall.set(call, true);
      this.depth++;
      const inside = /\b(?:shift|set)\b/.test(text) ? null : count;
      this.byCall.set(call, OPENS_INPUT.test(text) || this.inList(body, inside));
      this.depth--;
    }
    return this.byCall.get(call) ?? true;
  }

  private inList(list: List | null, count: ArgumentCount): boolean {
    let succeeded: boolean | undefined;
    for (const link of list ? linksOf(list) : []) {
      if (link.operator !== '' && succeeded === (link.operator === '||')) continue;
      // The later stages of a pipeline have an input of their own.
      if (this.inCommand(link.commands[0], count)) return true;
      const isReached = link.operator === '' || succeeded !== undefined;
      succeeded = isReached ? answerFor(link, count) : undefined;
    }
    return false;
  }

  private inCommand(command: Command, count: ArgumentCount): boolean {
    if (this.inWords(command, count)) return true;
    if (command.redirects.some((redirect) => /^0?<+-?$/.test(operatorOf(redirect)))) return false;
    if (command.type === 'simple') return this.inCall(command, count);
    if (command.type === 'if') return this.inBranches(command, count);
    const inner = command.type === 'function' ? null : count;
    return clausesOf(command).some((list) => this.inList(list, inner));
  }

  private inBranches({ branches }: IfCommand, count: ArgumentCount): boolean {
    for (const { condition, body } of branches) {
      const links = condition ? linksOf(condition) : [];
      const isTaken = links.length === 1 ? answerFor(links[0], count) : undefined;
      if (this.inList(condition, count) || (isTaken !== false && this.inList(body, count))) {
        return true;
      }
      if (isTaken) break;
    }
    return false;
  }

  inWords(command: Command, count: ArgumentCount): boolean {
    const expansions = expandingWords(command).flatMap((word) => word.expansions);
    return expansions.some(({ code }) => this.inList(code, count));
  }
}

function mayNameInput(word: Word): boolean {
  return (word.flags & WordFlag.Opaque) !== 0 || NAMES_INPUT.test(unquotedText(word));
}

/** An expansion may give `-`, or more options. */
function readsFilesOnly(call: Invocation, needed: number): boolean {
  const files = call.operandsFor('input').map(literalValue);
  const maySplit = call.words.some((word) => word.flags & WordFlag.Splits);
  return files.length >= needed && !files.includes(null) && !maySplit;
}
