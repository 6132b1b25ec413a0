// Each step's dealings with each file, by the file's name.
import { roleOf } from '../../harness/command-table';
import { Char, endsWord } from '../../lexer/chars';
import { emptyList, NONE } from '../../lexer/tokens';
import { unquotedText } from '../../lexer/unquote';
import type { Word } from '../../parser/tree';
import { spanAt, wordAt } from '../../parser/words';
import { firstIndex } from '../../support/binary-search';
import { fileReplacedBy, fileWordsOf } from '../effects/files';
import { baseName, joinPath } from '../order/paths';
import { runningOrder } from '../order/running-order';
import type { Step } from '../order/step';
import { redirectKind } from '../redirects';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';

export class Touch {
  position: number;

  constructor(
    readonly kind: 'write' | 'append' | 'mention',
    readonly step: Step,
    /** Without its directory. */
    readonly name: string,
    /** From the script's own directory, with any expansions as they are written. */
    readonly path: string,
    /** Null for a mention. */
    readonly word: Word | null,
    /** All those of its name, in running order; within a step, mentions come first. */
    readonly all: Touch[],
  ) {
    this.position = all.length;
  }

  /** The touch of its name that comes `distance` later, or earlier if that is negative. */
  next(distance = 1): Touch | null {
    const position = this.position + distance;
    return position >= 0 && position < this.all.length ? this.all[position] : null;
  }

  /** The first touch of its name in the step `index`, or after it. */
  from(index: number): Touch | null {
    return this.all.at(firstIndex(this.all, ({ step }) => step.index >= index)) ?? null;
  }
}

export type Write = Touch & { readonly word: Word };

const IN_FILE_NAME = new Uint8Array(256).map((_, code) =>
  Number(/[\w.+-]/.test(String.fromCharCode(code))),
);

/** Of the files that a script writes by name. */
export const fileHistory = perFile((file) => new History(file, false));
const historyOfAllWords = perFile((file) => new History(file, true));

export function touchesOf(name: string, file: ScriptFile): readonly Touch[] {
  return fileHistory(file).touches.get(name) ?? historyOfAllWords(file).touches.get(name) ?? NONE;
}

export function mentionersOf(name: string, file: ScriptFile): Step[] {
  return touchesOf(name, file).flatMap(({ word, step }) => (word ? [] : step));
}

export function lastWriteBefore(name: string, { index, file }: Step): Write | undefined {
  const writes = writesOf(name, file);
  return writes[firstIndex(writes, ({ step }) => step.index >= index) - 1];
}

export const writesOf = perFileAnd((name: string, file): readonly Write[] =>
  (fileHistory(file).touches.get(name) ?? NONE).filter((touch): touch is Write => !!touch.word),
);

export function pathOf(word: Word, { directory }: Step): string {
  return joinPath(directory, unquotedText(word).replaceAll('`', '$'));
}

class History {
  readonly touches = new Map<string, Touch[]>();
  /** In running order. */
  readonly writes: Write[] = [];
  /** For each first character, a bit for the length of each name: most words need no closer look. */
  private readonly lengths = new Int32Array(256);
  private nextWrite = 0;

  constructor(
    file: ScriptFile,
    private readonly takesAllWords: boolean,
  ) {
    const { steps } = runningOrder(file);
    if (takesAllWords) this.lengths.fill(-1);
    steps.forEach((step) => this.findWrites(step));
    if (takesAllWords || this.writes.length > 0) steps.forEach((step) => this.record(step));
  }

  private findWrites(step: Step): void {
    const { redirects } = step.command;
    for (let index = 0; index < redirects.length; index++) {
      const kind = redirectKind(redirects[index]);
      if (kind) this.addWrite(step, kind, redirects[index].target);
    }
    const replaced = fileReplacedBy(step.command);
    if (replaced) this.addWrite(step, 'write', replaced);
  }

  private addWrite(step: Step, kind: Touch['kind'], word: Word): void {
    const text = unquotedText(word);
    const isPlain = word.flags === 0 && !text.includes('/');
    if (!isPlain && text.startsWith('/dev/')) return;
    const name = isPlain ? text : baseName(text);
    const path = isPlain ? step.directory + text : pathOf(word, step);
    if (name !== '') this.lengths[name.charCodeAt(0) & 255] |= 1 << name.length;
    this.writes.push(new Touch(kind, step, name, path, word, this.listFor(name)) as Write);
  }

  private listFor(name: string): Touch[] {
    let list = this.touches.get(name);
    if (!list) this.touches.set(name, (list = emptyList()));
    return list;
  }

  private record(step: Step): void {
    const { command } = step;
    const { writes } = this;
    if (command.type === 'simple') this.scan(step, command.start, command.end);
    else fileWordsOf(command).forEach(({ start, end }) => this.scan(step, start, end));
    while (this.nextWrite < writes.length && writes[this.nextWrite].step === step) {
      const write = writes[this.nextWrite++];
      write.position = write.all.push(write) - 1;
    }
  }

  /** Any run of a file name's characters counts, so `--file=a` and `sh -c "cat a"` mention `a`. */
  private scan(step: Step, from: number, end: number): void {
    const { codes } = step.command.source;
    const { lengths } = this;
    for (let pos = from; pos < end; pos++) {
      const start = pos;
      while (pos < end && IN_FILE_NAME[codes[pos]] === 1) pos++;
      if (pos > start && lengths[codes[start]] & (1 << (pos - start))) {
        this.mention(step, start, pos);
      }
    }
  }

  private mention(step: Step, start: number, end: number): void {
    const { writes } = this;
    for (let next = this.nextWrite; next < writes.length && writes[next].step === step; next++) {
      if (writes[next].word.start <= start && start < writes[next].word.end) return;
    }
    const name = step.command.source.text.slice(start, end);
    const all = this.takesAllWords ? this.listFor(name) : this.touches.get(name);
    const path =
      all &&
      (isPlainArgument(step, start, end) ? step.directory + name : pathInWord(name, start, step));
    if (all && path) all.push(new Touch('mention', step, name, path, null, all));
  }
}

/** Most mentions are a whole word with no quotes, for which no node need be made. */
function isPlainArgument({ command, name }: Step, start: number, end: number): boolean {
  const { redirects, source } = command;
  const { codes } = source;
  return (
    codes[start - 1] === Char.Space &&
    (end === source.end || endsWord(codes[end])) &&
    command.nameStart === command.start &&
    !spanAt(command.specialWords, start) &&
    (redirects.length === 0 || start < redirects[0].start) &&
    roleOf(name) !== 'declaration'
  );
}

/** Null if the name is that of a variable, or stands in a substitution, which has steps of its own. */
function pathInWord(name: string, at: number, step: Step): string | null {
  const { command } = step;
  const { codes } = command.source;
  const word =
    (command.type === 'simple' && wordAt(command, at)) || spanAt(fileWordsOf(command), at);
  const isInCode = word?.expansions.some((each) => each.code && each.start <= at && at < each.end);
  const isDeclared = codes[at + name.length] === Char.Equals || roleOf(step.name) === 'declaration';
  if (!word || isInCode || (at === word.start && isDeclared) || codes[at - 1] === Char.Dollar) {
    return null;
  }
  return baseName(unquotedText(word)) === name ? pathOf(word, step) : '$';
}
