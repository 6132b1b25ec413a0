import { COPIES, DECLARATIONS, PLAIN_TOOLS } from '../../harness/commands';
import type { Harness } from '../../harness/harness';
import { Char, endsWord } from '../../lexer/chars';
import { textOf, type Source, type Span } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { unquotedText } from '../../lexer/unquote';
import type { Command, Redirect, SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf, spanAt, wordAt, wordsOf } from '../../parser/words';
import { firstIndex } from '../../support/binary-search';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { baseName, joinPath, mayBeSamePath } from '../order/paths';
import { runningOrder } from '../order/running-order';
import type { Step } from '../order/step';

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
  /** All those of its name, and its own place among them. */
  readonly touches: readonly Touch[];
  readonly position: number;
}

interface Mention extends Dealing {
  readonly kind: 'mention';
  readonly word: null;
}

/** A step's dealing with one file. */
export type Touch = Write | Mention;

/** Only the files that a script writes by name have a history. */
export interface FileHistory {
  /** By name, in running order; within a step, mentions come first. */
  readonly touches: ReadonlyMap<string, readonly Touch[]>;
  /** In running order. */
  readonly writes: readonly Write[];
}

type OpenWrite = Write & { readonly touches: Touch[]; position: number };

const IN_FILE_NAME = new Uint8Array(256).map((_, code) =>
  Number(/[\w.+-]/.test(String.fromCharCode(code))),
);

export const fileHistory = perFile((file: ScriptFile): FileHistory => {
  const { steps } = runningOrder(file);
  const recorder = new Recorder();
  steps.forEach((step) => recorder.findWrites(step));
  if (recorder.writes.length > 0) steps.forEach((step) => recorder.record(step));
  return recorder;
});

export function touchesOf(name: string, file: ScriptFile): readonly Touch[] {
  return fileHistory(file).touches.get(name) ?? NONE;
}

/** The touch that comes `distance` after a write, or before it if that is negative. */
export function touchAfter({ touches, position }: Write, distance = 1): Touch | null {
  const index = position + distance;
  return index >= 0 && index < touches.length ? touches[index] : null;
}

export function lastWriteBefore(
  name: string,
  { index }: Step,
  file: ScriptFile,
): Write | undefined {
  const writes = writesOf(name, file);
  const last = firstTouchFrom(writes, index) - 1;
  return last < 0 ? undefined : writes[last];
}

const writesOf = perFileAnd((name: string, file: ScriptFile): readonly Write[] =>
  touchesOf(name, file).filter((touch) => touch.kind !== 'mention'),
);

/** Those up to the next write of that name. */
export function mentionsAfter({ touches, position }: Write): readonly Touch[] {
  let end = position + 1;
  while (end < touches.length && touches[end].kind === 'mention') end++;
  return touches.slice(position + 1, end);
}

class Recorder implements FileHistory {
  readonly touches = new Map<string, Touch[]>();
  readonly writes: OpenWrite[] = [];
  /** For each first character, a bit for the length of each name: most words need no closer look. */
  private readonly lengths = new Array<number>(256).fill(0);
  private nextWrite = 0;

  findWrites(step: Step): void {
    const { command } = step;
    const { redirects } = command;
    for (let index = 0; index < redirects.length; index++) {
      const kind = outputKind(redirects[index]);
      if (kind) this.addWrite(step, kind, redirects[index].target);
    }
    const copy = command.type === 'simple' && COPIES.includes(command.name) && copyMadeBy(command);
    if (copy) this.addWrite(step, 'write', copy);
  }

  record(step: Step): void {
    const { command } = step;
    const { writes } = this;
    if (command.type === 'simple') this.scan(step, command, command);
    else operandsOf(command).forEach((word) => this.scan(step, word, null));
    while (this.nextWrite < writes.length && writes[this.nextWrite].step === step) {
      const write = writes[this.nextWrite++];
      write.position = write.touches.push(write) - 1;
    }
  }

  private addWrite(step: Step, kind: Write['kind'], word: Word): void {
    const text = unquotedText(word);
    const isPlain = word.flags === 0 && !text.includes('/');
    if (!isPlain && text.startsWith('/dev/')) return;
    const name = isPlain ? text : baseName(text);
    const path = isPlain ? step.directory + text : pathOf(text, step);
    let touches = this.touches.get(name);
    if (!touches) this.touches.set(name, (touches = []));
    this.lengths[name.charCodeAt(0) & 255] |= 1 << name.length;
    this.writes.push({ kind, step, name, path, word, touches, position: 0 });
  }

  /** Any run of a file name's characters counts, so `--file=a` and `sh -c "cat a"` mention `a`. */
  private scan(step: Step, { source, start: from, end }: Span, simple: SimpleCommand | null): void {
    const { codes } = source;
    const { lengths } = this;
    for (let pos = from; pos < end; pos++) {
      const start = pos;
      while (pos < end && IN_FILE_NAME[codes[pos]] === 1) pos++;
      if (
        pos > start &&
        lengths[codes[start]] & (1 << (pos - start)) &&
        !this.isWriteAt(step, start)
      ) {
        this.addMention(step, simple, source, start, pos);
      }
    }
  }

  private isWriteAt(step: Step, at: number): boolean {
    const { writes } = this;
    for (let next = this.nextWrite; next < writes.length && writes[next].step === step; next++) {
      if (writes[next].word.start <= at && at < writes[next].word.end) return true;
    }
    return false;
  }

  private addMention(
    step: Step,
    simple: SimpleCommand | null,
    { codes, text, end: sourceEnd }: Source,
    start: number,
    end: number,
  ): void {
    const name = text.slice(start, end);
    const touches = this.touches.get(name);
    if (!touches) return;
    const isWholeWord =
      codes[start - 1] === Char.Space && (end === sourceEnd || endsWord(codes[end]));
    const isPlain = isWholeWord && simple !== null && isInPlainArgument(simple, start);
    const path = isPlain ? step.directory + name : pathOfMention(step, simple, start, name);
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
  step: Step,
  simple: SimpleCommand | null,
  at: number,
  name: string,
): string | null {
  const word = (simple && wordAt(simple, at)) ?? spanAt(operandsOf(step.command), at);
  if (!word || word.expansions.some(({ code, start, end }) => code && start <= at && at < end)) {
    return null;
  }
  const { codes } = word.source;
  const isAssigned =
    at === word.start &&
    (codes[at + name.length] === Char.Equals || DECLARATIONS.includes(step.name));
  if (isAssigned || codes[at - 1] === Char.Dollar) return null;
  const text = unquotedText(word);
  return baseName(text) === name ? pathOf(text, step) : '$';
}

function pathOf(text: string, { directory }: Step): string {
  return joinPath(directory, text.replaceAll('`', '$'));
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

/** The file that a plain `cp`, `mv` or `tee` writes. */
function copyMadeBy(command: SimpleCommand): Word | undefined {
  const operands = argumentsOf(command);
  const isPlain =
    operands.length === (command.name === 'tee' ? 1 : 2) && !textOf(operands[0]).startsWith('-');
  return isPlain ? operands.at(-1) : undefined;
}

function outputKind({ target, operatorEnd }: Redirect): Write['kind'] | null {
  const { codes } = target.source;
  const before = codes[operatorEnd - 2];
  const last = codes[operatorEnd - 1];
  if (last === Char.Pipe) return 'write';
  if (last !== Char.Greater || before === Char.Less) return null;
  return before === Char.Greater ? 'append' : 'write';
}
