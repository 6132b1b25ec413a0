// The shell's options, and the commands that switch them.
import { hasQuotedBodies } from '../../harness/harness';
import type { Span } from '../../lexer/source';
import { literalValue, unquotedText } from '../../lexer/unquote';
import { invocationOf, type Invocation } from '../commands/invocation';
import { hasRunner, sourceClosure } from '../names/libraries';
import { bodyCommands } from '../names/test-code';
import { perFile, type ScriptFile } from '../script-file';

/** `restored` follows `eval "$saved"`: it is unknown if it was switched off before, and else as it was. */
export type Setting = 'on' | 'off' | 'unknown' | 'restored';

/** `ERR` is the trap, which is `on` if it exits. */
const NAMES = ['errexit', 'errtrace', 'inherit_errexit', 'nounset', 'pipefail', 'lastpipe', 'ERR'] as const; // prettier-ignore
type OptionName = (typeof NAMES)[number];
type Change = Partial<Record<OptionName, Setting>>;

/** The options as they stand, or what some code changes in them. One that is missing was never switched. */
export interface Options extends Readonly<Change> {
  /** Set where `errexit` was on, and is no longer. */
  readonly switchedOff?: Cause;
}

/** Why `set -e` does not hold. */
export interface Cause {
  readonly by: 'set' | 'run' | 'substitution' | 'condition' | 'runner';
  /** Null if it lies in another file. */
  readonly span: Span | null;
  /** Whether `set -e` is still to come. */
  isTakenBack: boolean;
}

export const NO_OPTIONS: Options = {};

const BY_LETTER: Record<string, OptionName> = { e: 'errexit', E: 'errtrace', u: 'nounset' };
/** `set -$flags` and `set ${strict:+-e}`, as opposed to `set $line`. */
const HOLDS_OPTIONS = /^[-+]|[-+]e\b|opt|flag/i;

export function mayBeOn(setting: Setting | undefined): boolean {
  return setting === 'on' || setting === 'unknown';
}

/** Whether `set -e` is on, or an `ERR` trap in its place. */
export function stopsAtFailure({ errexit, ERR }: Options): boolean {
  return errexit === 'on' || ERR === 'on';
}

export function causeOf(by: Cause['by'], span: Span | null): Cause {
  return { by, span, isTakenBack: false };
}

/** The options after a change, which `span` makes. */
export function switched(
  before: Options,
  change: Options,
  span: Span | null,
  by: Cause['by'] = 'set',
): Options {
  if (change === NO_OPTIONS) return before;
  const wasOn = mayBeOn(before.errexit);
  let { errexit = before.errexit } = change;
  let { switchedOff } = before;
  if (errexit === 'restored' && (wasOn || switchedOff)) {
    errexit = wasOn ? before.errexit : 'unknown';
  }
  if (mayBeOn(errexit)) {
    if (switchedOff?.by === 'set') switchedOff.isTakenBack = true;
    switchedOff = undefined;
  } else if (wasOn) switchedOff = causeOf(by, span);
  return { ...before, ...change, errexit, switchedOff };
}

/** The options where two paths meet. */
export function merged(one: Options, other: Options): Options {
  if (one === other) return one;
  const options: Change = {};
  for (const name of NAMES) {
    const both = [one[name], other[name]];
    const differing = both.some(mayBeOn) ? 'unknown' : both.find((each) => each === 'restored');
    const setting = both[0] === both[1] ? both[0] : differing;
    if (setting) options[name] = setting;
  }
  return { ...options, switchedOff: options.errexit === 'off' ? one.switchedOff : undefined };
}

/** What a `set` or a `shopt` changes. Any other command changes nothing here. */
export function changeBy({ name, words }: Invocation): Options {
  const texts = words.map(unquotedText);
  if (name !== 'set') return name === 'shopt' ? changeByShopt(texts) : NO_OPTIONS;
  const computed = words.findIndex((word) => literalValue(word) === null);
  const change = changeByFlags(computed < 0 ? texts : texts.slice(0, computed));
  if (computed < 0 || texts.slice(0, computed).includes('--')) return change;
  const mayBeOption = HOLDS_OPTIONS.test(texts[computed]) || /^[-+]\w*o$/.test(texts[computed - 1]);
  return { errexit: mayBeOption ? 'unknown' : 'restored', ...change };
}

/** For the arguments of `set`, or of a shell. */
export function changeByFlags(words: readonly string[] | null): Options {
  const change: Change = {};
  for (let index = 0; words && /^(?:[-+]|--)[A-Za-z]+$/.test(words.at(index) ?? ''); index++) {
    const word = words[index];
    const ofLetter = (letter: string): OptionName | undefined =>
      /o/i.test(letter) ? optionNamed(words[++index]) : BY_LETTER[letter];
    const names = word.startsWith('--') ? [optionNamed(word.slice(2))] : Array.from(word, ofLetter);
    for (const name of names) if (name) change[name] = word.startsWith('-') ? 'on' : 'off';
  }
  return Object.keys(change).length > 0 ? change : NO_OPTIONS;
}

function optionNamed(name: string): OptionName | undefined {
  return name === 'posix'
    ? 'inherit_errexit'
    : NAMES.find((each) => each === name && each !== 'ERR');
}

function changeByShopt(words: readonly string[]): Options {
  const flags = words.filter((word) => word.startsWith('-')).join('');
  const sign = flags.includes('s') ? '-' : flags.includes('u') ? '+' : '';
  return changeByFlags(words.flatMap((word) => [`${sign}o`, word]));
}

/** Those of a `#!` line. */
export function interpreterOptions({ text }: ScriptFile): Options {
  return changeByFlags(/^\ufeff?#!.*?sh[ \t]+(.*)/.exec(text)?.[1].split(/\s+/) ?? null);
}

/** Whether the script, a library or its runner switches an option on anywhere. */
export function mayHaveOption(name: OptionName, file: ScriptFile): boolean {
  const setsIt = (each: ScriptFile): boolean => changesIn(each).some((set) => set[name] === 'on');
  const isByRunner = (): boolean => !hasQuotedBodies(file.harness) && hasRunner(file, setsIt);
  return sourceClosure(file).files.some(setsIt) || isByRunner();
}

const changesIn = perFile((file): Options[] => {
  const hasInQuotes = hasQuotedBodies(file.harness) && /\b(?:set|shopt)\s+-/.test(file.text);
  return [...file.script.switches, ...(hasInQuotes ? bodyCommands(file) : [])]
    .filter(({ name }) => name === 'set' || name === 'shopt')
    .map((command) => changeBy(invocationOf(command)))
    .concat(interpreterOptions(file));
});
