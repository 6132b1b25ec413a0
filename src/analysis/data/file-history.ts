import { COPIES, DECLARATIONS, PLAIN_TOOLS } from '../../harness/commands';
import type { Harness } from '../../harness/harness';
import { Char, endsWord } from '../../lexer/chars';
import type { Source } from '../../lexer/source';
import { textOf, type Span } from '../../lexer/source';
import { unquotedText } from '../../lexer/unquote';
import type { Command, Redirect, SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf, spanAt, wordAt, wordsOf } from '../../parser/words';
import { firstIndex } from '../../support/binary-search';
import { perFile, type ScriptFile } from '../script-file';
import { baseName, joinPath, mayBeSamePath } from './paths';
import { runningOrder } from './running-order';
import type { Step } from './step';

interface Dealing {
  readonly step: Step;
  /** Without its directory. */
  readonly name: string;
  /** From the step's own directory, with any expansions as they are written. */
  readonly path: string;
}

export interface Write extends Dealing {
  readonly kind: 'write' | 'append';
  readonly word: Word;
}

interface Mention extends Dealing {
  readonly kind: 'mention';
  readonly word: null;
}

/** A step's dealing with one file. */
export type Touch = Write | Mention;

/**
 * By name, in running order; within a step, mentions come first.
 * Only the files that a script writes by name have a history.
 */
export type FileHistory = ReadonlyMap<string, readonly Touch[]>;

const IN_FILE_NAME = new Uint8Array(256).map((_, code) =>
  Number(/[\w.+-]/.test(String.fromCharCode(code))),
);

export const fileHistory = perFile((file: ScriptFile): FileHistory => {
  const { steps } = runningOrder(file);
  const writes: Write[] = [];
  for (let index = 0; index < steps.length; index++) addWrites(steps[index], writes);
  const recorder = new Recorder(writes);
  for (let index = 0; index < steps.length && writes.length > 0; index++) {
    recorder.record(steps[index]);
  }
  return recorder.touches;
});

class Recorder {
  readonly touches = new Map<string, Touch[]>();
  /** For each first character, a bit for the length of each name: most words need no closer look. */
  private readonly lengths = new Int32Array(256);
  private nextWrite = 0;

  constructor(private readonly writes: readonly Write[]) {
    for (let index = 0; index < writes.length; index++) {
      const { name } = writes[index];
      if (!this.touches.has(name)) this.touches.set(name, []);
      this.lengths[name.charCodeAt(0) & 255] |= 1 << name.length;
    }
  }

  record(step: Step): void {
    const { command } = step;
    const { writes } = this;
    if (command.type === 'simple') this.scan(step, command);
    else for (const word of operandsOf(command)) this.scan(step, word);
    for (
      ;
      this.nextWrite < writes.length && writes[this.nextWrite].step === step;
      this.nextWrite++
    ) {
      this.touches.get(writes[this.nextWrite].name)?.push(writes[this.nextWrite]);
    }
  }

  /** Any run of a file name's characters counts, so `--file=a` and `sh -c "cat a"` mention `a`. */
  private scan(step: Step, { source, start: from, end }: Span): void {
    const { codes } = source;
    const { lengths } = this;
    for (let pos = from; pos < end; pos++) {
      const start = pos;
      while (pos < end && IN_FILE_NAME[codes[pos]] === 1) pos++;
      if (pos > start && lengths[codes[start]] & (1 << (pos - start))) {
        this.addMention(step, source, start, pos);
      }
    }
  }

  private addMention(
    step: Step,
    { codes, text, end: sourceEnd }: Source,
    start: number,
    end: number,
  ): void {
    const { writes } = this;
    for (let next = this.nextWrite; next < writes.length && writes[next].step === step; next++) {
      if (writes[next].word.start <= start && start < writes[next].word.end) return;
    }
    const name = text.slice(start, end);
    const touches = this.touches.get(name);
    if (!touches) return;
    const { command, directory } = step;
    const isWholeWord =
      codes[start - 1] === Char.Space && (end === sourceEnd || endsWord(codes[end]));
    const isPlain = isWholeWord && command.type === 'simple' && isInPlainArgument(command, start);
    const path = isPlain ? directory + name : pathOfMention(step, start, name);
    if (path !== null) touches.push({ kind: 'mention', step, name, path, word: null });
  }
}

function isInPlainArgument(
  { name, nameStart, specialWords, redirects }: SimpleCommand,
  at: number,
): boolean {
  if (nameStart < 0 || at < nameStart || DECLARATIONS.includes(name)) return false;
  return !spanAt(specialWords, at) && (redirects.length === 0 || at < redirects[0].start);
}

/** Null if the name is that of a variable, or stands in a substitution, which has steps of its own. */
function pathOfMention(
  { command, name: commandName, directory }: Step,
  at: number,
  name: string,
): string | null {
  const word = (command.type === 'simple' && wordAt(command, at)) || spanAt(operandsOf(command), at);
  if (!word || word.expansions.some(({ code, start, end }) => code && start <= at && at < end)) {
    return null;
  }
  const { codes } = word.source;
  const isAssigned =
    at === word.start &&
    (codes[at + name.length] === Char.Equals || DECLARATIONS.includes(commandName));
  if (isAssigned || codes[at - 1] === Char.Dollar) return null;
  const text = unquotedText(word);
  return baseName(text) === name ? joinPath(directory, text.replaceAll('`', '$')) : '$';
}

/** The words by which a command may name a file, apart from where its output goes. */
export function operandsOf(command: Command): Word[] {
  let words: Word[] = [];
  if (command.type === 'simple') words = wordsOf(command).concat(command.assignments);
  else if ('words' in command) words = command.words.slice(command.type === 'loop' ? 1 : 0);
  for (const redirect of command.redirects) {
    if (!redirect.heredoc && !outputKind(redirect)) words.push(redirect.target);
  }
  return words;
}

/** Where the touches of the step `from` start, or else those of the next that has any. */
export function firstTouchFrom(touches: readonly Touch[], from: number): number {
  return firstIndex(touches, ({ step }) => step.index >= from);
}

/** Whether a mention may be of the file at `path`. `git -C sub commit -F message` looks elsewhere than it seems. */
export function mayMean(
  { step: { name }, path: own }: Touch,
  path: string,
  harness: Harness,
): boolean {
  return mayBeSamePath(own, path) || !(PLAIN_TOOLS.has(name) || harness.fileChecks.has(name));
}

function addWrites(step: Step, writes: Write[]): void {
  const { command } = step;
  const { redirects } = command;
  for (let index = 0; index < redirects.length; index++) {
    const kind = outputKind(redirects[index]);
    if (kind) addWrite(step, kind, redirects[index].target, writes);
  }
  if (command.type !== 'simple' || !COPIES.includes(command.name)) return;
  const operands = argumentsOf(command);
  const isPlain =
    operands.length === (command.name === 'tee' ? 1 : 2) && !textOf(operands[0]).startsWith('-');
  if (isPlain) addWrite(step, 'write', operands[operands.length - 1], writes);
}

function addWrite(step: Step, kind: Write['kind'], word: Word, writes: Write[]): void {
  const text = unquotedText(word);
  if (word.flags === 0 && !text.includes('/')) {
    writes.push({ kind, step, name: text, path: step.directory + text, word });
  } else if (!text.startsWith('/dev/')) {
    writes.push({
      kind,
      step,
      name: baseName(text),
      path: joinPath(step.directory, text.replaceAll('`', '$')),
      word,
    });
  }
}

function outputKind({ target, operatorEnd }: Redirect): Write['kind'] | null {
  const { codes } = target.source;
  const before = codes[operatorEnd - 2];
  const last = codes[operatorEnd - 1];
  if (last === Char.Pipe) return 'write';
  if (last !== Char.Greater || before === Char.Less) return null;
  return before === Char.Greater ? 'append' : 'write';
}
