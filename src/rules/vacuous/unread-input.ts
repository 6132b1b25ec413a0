// Whether a command can read the here-doc or the pipe that it is given.
import { specOf } from '../../harness/command-table';
import { TESTS } from '../../harness/commands';
import { CHECK_NAME } from '../../harness/wording';
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { literalValue, unquotedText } from '../../lexer/unquote';
import { clausesOf } from '../../parser/traverse';
import type {
  Command,
  FunctionDefinition,
  IfCommand,
  List,
  SimpleCommand,
  Statement,
  Word,
} from '../../parser/tree';
import { expandingWords, operatorOf } from '../../parser/words';
import { findFunction, textOfFunction } from '../../model/names/functions';
import { functionNames } from '../../model/names/libraries';
import { perFile, type ScriptFile } from '../../model/script-file';
import { answerFor, countArguments, type ArgumentCount } from './argument-count';
import { asGrep, Invocation, invocationOf } from '../../model/commands/invocation';
import { stockIgnoresInput } from './stock-assertions';

const MAX_CALL_DEPTH = 8;
/** By a path, or by a copy of its descriptor. */
const OPENS_INPUT = /\/dev\/(?:stdin|fd\/0)| -t 0|<&|<\s*"?\$/;
const ASKS_ABOUT_INPUT = / -t |\/dev\/stdin/;
/** An argument by which a command is told to read its input. */
const NAMES_INPUT = /^(?:-|-f-|--stdin|--file=-)$|\/dev\/(?:stdin|fd\/0)|\/proc\/self\/fd\/0/;

/** Whether a check, or a function, is certain to leave its here-doc unread. */
export function ignoresHeredoc(command: SimpleCommand, file: ScriptFile): boolean {
  return mayIgnoreInput(command.name, file) && !readersIn(file).inCall(command, null);
}

/** Most commands are programs, and to make sure of that would take reading the libraries. */
function mayIgnoreInput(name: string, file: ScriptFile): boolean {
  const { greps, comparisons } = file.settings.harness;
  return (
    neverReads(name) ||
    greps.includes(name) ||
    comparisons.has(name) ||
    CHECK_NAME.test(name) ||
    functionNames(file).has(name)
  );
}

/** `rm -i` and `mv` may ask a question, and read the answer. */
function neverReads(name: string): boolean {
  const spec = specOf(name);
  return spec?.stdin === 'never' && (spec.isBuiltin ?? (name === 'mkdir' || name === 'touch'));
}

/** A substitution in a command's words can read a pipe, though not the command's here-doc. */
export function ignoresPipe(command: SimpleCommand, file: ScriptFile): boolean {
  return ignoresHeredoc(command, file) && !readersIn(file).inWords(command, null);
}

const readersIn = perFile((file: ScriptFile) => new InputReaders(file));

/** Each method tells whether some code may read the input, in a function that was given `count` arguments. */
class InputReaders {
  private readonly byCall = new Map<string, boolean>();
  private depth = 0;

  constructor(private readonly file: ScriptFile) {}

  inCall(command: SimpleCommand, count: ArgumentCount): boolean {
    const { name, nameStart } = command;
    if (TESTS.includes(name)) return ASKS_ABOUT_INPUT.test(textOf(command));
    if (nameStart < 0 || neverReads(name)) return false;
    const call = invocationOf(command);
    return this.inProgram(call, count) || call.words.some(mayNameInput);
  }

  private inProgram(call: Invocation, count: ArgumentCount): boolean {
    const { name, words, spec } = call;
    const { harness } = this.file.settings;
    if (harness.greps.includes(name)) return !readsFilesOnly(asGrep(call), 1);
    // Given one file, `cmp` compares it with its input.
    if (harness.comparisons.has(name)) {
      return !readsFilesOnly(new Invocation(name, words, null, spec ?? specOf('diff')), 2);
    }
    const definition = findFunction(name, this.file)?.definition;
    if (!definition) return !stockIgnoresInput(name, words, this.file);
    return this.inFunction(definition, countArguments(words, count));
  }

  private inFunction(definition: FunctionDefinition, count: ArgumentCount): boolean {
    if (this.depth === MAX_CALL_DEPTH) return true;
    const call = `${definition.functionName} ${count}`;
    if (!this.byCall.has(call)) {
      const text = textOfFunction(definition);
      const keepsCount = !/\b(?:shift|set)\b/.test(text);
      // A function that calls itself meets this answer.
      this.byCall.set(call, true);
      this.depth++;
      const reads =
        OPENS_INPUT.test(text) || this.inList(definition.body, keepsCount ? count : null);
      this.byCall.set(call, reads);
      this.depth--;
    }
    return this.byCall.get(call) ?? true;
  }

  private inList({ statements }: List, count: ArgumentCount): boolean {
    return statements.some((statement) => this.inStatement(statement, count));
  }

  private inStatement({ links }: Statement, count: ArgumentCount): boolean {
    let succeeded: boolean | undefined;
    for (const link of links) {
      if (succeeded === (link.operator === '||')) continue;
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
      if (condition && this.inList(condition, count)) return true;
      const links = condition?.statements.flatMap((statement) => statement.links) ?? [];
      const isTaken = links.length === 1 ? answerFor(links[0], count) : undefined;
      if (isTaken !== false && this.inList(body, count)) return true;
      if (isTaken) break;
    }
    return false;
  }

  inWords(command: Command, count: ArgumentCount): boolean {
    return expandingWords(command).some(({ expansions }) =>
      expansions.some(({ code }) => code && this.inList(code, count)),
    );
  }
}

function mayNameInput(word: Word): boolean {
  return (word.flags & WordFlag.Opaque) !== 0 || NAMES_INPUT.test(unquotedText(word));
}

/** An expansion may give `-`, or more options. */
function readsFilesOnly(call: Invocation, needed: number): boolean {
  const files = call.operandsFor('input');
  return (
    files.length >= needed &&
    files.every((word) => literalValue(word) !== null) &&
    !call.words.some((word) => word.flags & WordFlag.Splits)
  );
}
