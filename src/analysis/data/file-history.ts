import { COPIES, DECLARATIONS, PLAIN_TOOLS } from '../../harness/commands';
import type { Harness } from '../../harness/harness';
import { Char } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { unquotedText } from '../../lexer/unquote';
import type { Command, Redirect, Word } from '../../parser/tree';
import { argumentsOf, wordsOf } from '../../parser/words';
import { perFile, type ScriptFile } from '../script-file';
import { baseName, joinPath } from './paths';
import { runningOrder } from './running-order';
import type { Step } from './step';

/** A step's dealing with one file. */
export interface Touch {
  readonly step: Step;
  readonly kind: 'write' | 'append' | 'mention';
  /** A write's, with its expansions as they are written. */
  readonly word: Word;
  readonly name: string;
}

/** Only the files that a script writes by name have a history. */
export interface FileHistory {
  /** By the file's name without its directory, in running order. Within a step, mentions come first. */
  readonly touches: ReadonlyMap<string, readonly Touch[]>;
  /** The writes and appends, in running order. */
  readonly writes: readonly Touch[];
}

const IN_FILE_NAME = new Uint8Array(256).map((_, code) =>
  Number(/[\w.+-]/.test(String.fromCharCode(code))),
);

export const fileHistory = perFile((file: ScriptFile): FileHistory => {
  const { steps } = runningOrder(file);
  const writes: Touch[] = [];
  for (const step of steps) addWrites(step, writes);
  const touches = new Map(writes.map(({ name }): [string, Touch[]] => [name, []]));
  let next = 0;
  for (const step of writes.length > 0 ? steps : NONE) {
    const first = next;
    while (next < writes.length && writes[next].step === step) next++;
    for (const word of operandsOf(step.command)) {
      const isCopyTarget = first < next && writes[next - 1].word.start === word.start;
      if (!isCopyTarget) addMentions(step, word, touches);
    }
    for (let index = first; index < next; index++) {
      touches.get(writes[index].name)?.push(writes[index]);
    }
  }
  return { touches, writes };
});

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

/** Where a touch's file lies, as far as that is known. */
export function pathOf({ step, word, kind, name }: Touch, harness: Harness): string {
  const text = unquotedText(word).replaceAll('`', '$');
  // `git -C sub commit -F message` looks elsewhere.
  const isDirect =
    kind !== 'mention' || PLAIN_TOOLS.has(step.name) || harness.fileChecks.has(step.name);
  return isDirect && baseName(text) === name ? joinPath(step.directory, text) : '$';
}

function addWrites(step: Step, writes: Touch[]): void {
  const { command } = step;
  for (const redirect of command.redirects) {
    const kind = outputKind(redirect);
    if (kind) addWrite(step, kind, redirect.target, writes);
  }
  if (command.type !== 'simple' || !COPIES.includes(command.name)) return;
  const operands = argumentsOf(command);
  const isPlain =
    operands.length === (command.name === 'tee' ? 1 : 2) && !textOf(operands[0]).startsWith('-');
  if (isPlain) addWrite(step, 'write', operands[operands.length - 1], writes);
}

function addWrite(step: Step, kind: Touch['kind'], word: Word, writes: Touch[]): void {
  const path = unquotedText(word);
  if (!path.startsWith('/dev/')) writes.push({ step, kind, word, name: baseName(path) });
}

function outputKind({ target, operatorEnd }: Redirect): Touch['kind'] | null {
  const { codes } = target.source;
  const [before, last] = [codes[operatorEnd - 2], codes[operatorEnd - 1]];
  if (last === Char.Pipe) return 'write';
  if (last !== Char.Greater || before === Char.Less) return null;
  return before === Char.Greater ? 'append' : 'write';
}

/** Any run of a file name's characters counts, so `--file=a` and `sh -c "cat a"` mention `a`. */
function addMentions(step: Step, word: Word, touches: ReadonlyMap<string, Touch[]>): void {
  const { source, end, expansions } = word;
  const { codes, text } = source;
  let expansion = 0;
  for (let pos = word.start; pos < end; pos++) {
    while (expansion < expansions.length && expansions[expansion].start <= pos) {
      // A default, as in `${file:-expect}`, is a mention. A substitution has steps of its own.
      const { code, end: after } = expansions[expansion++];
      if (code) pos = Math.max(pos, after);
    }
    const start = pos;
    while (pos < end && IN_FILE_NAME[codes[pos]] === 1) pos++;
    const isVariable =
      codes[start - 1] === Char.Dollar ||
      (start === word.start && (codes[pos] === Char.Equals || DECLARATIONS.includes(step.name)));
    if (pos === start || isVariable) continue;
    const name = text.slice(start, pos);
    touches.get(name)?.push({ step, kind: 'mention', word, name });
  }
}
