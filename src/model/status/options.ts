// The shell's options, and the commands that switch them.
import type { Span } from '../../lexer/source';
import { literalValue, unquotedText } from '../../lexer/unquote';
import type { Invocation } from '../commands/invocation';

/** `restored` follows `eval "$saved"`: it is unknown if it was switched off before, and else as it was. */
export type Setting = 'on' | 'off' | 'unknown' | 'restored';

/** `ERR` is the trap, which is `on` if it exits. */
export type OptionName =
  'errexit' | 'errtrace' | 'inherit_errexit' | 'nounset' | 'pipefail' | 'lastpipe' | 'ERR';

/** The options as they stand, or what some code changes in them. One that is missing was never switched. */
export interface Options extends Readonly<Partial<Record<OptionName, Setting>>> {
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
export const ERREXIT_ON: Options = { errexit: 'on' };
export const ERREXIT_OFF: Options = { errexit: 'off' };
export const ERREXIT_RESTORED: Options = { errexit: 'restored' };

const BY_LETTER = new Map<string, OptionName>([
  ['e', 'errexit'],
  ['E', 'errtrace'],
  ['u', 'nounset'],
]);
const BY_NAME = new Map<string, OptionName>([
  ...[...BY_LETTER.values(), 'inherit_errexit', 'pipefail', 'lastpipe'].map(
    (name) => [name, name] as [string, OptionName],
  ),
  ['posix', 'inherit_errexit'],
]);
const NAMES: readonly OptionName[] = [...new Set(BY_NAME.values()), 'ERR'];

/** `set -$flags` and `set ${strict:+-e}`, as opposed to `set $line`. */
const HOLDS_OPTIONS = /^[-+]|[-+]e\b|opt|flag/i;

export function mayBeOn(setting: Setting | undefined): boolean {
  return setting === 'on' || setting === 'unknown';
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
  const options: Partial<Record<OptionName, Setting>> = {};
  for (const name of NAMES) {
    const both = [one[name], other[name]];
    const differing = both.some(mayBeOn) ? 'unknown' : both.find((each) => each === 'restored');
    const setting = both[0] === both[1] ? both[0] : differing;
    if (setting) options[name] = setting;
  }
  return { ...options, switchedOff: options.errexit === 'off' ? one.switchedOff : undefined };
}

/** What `set` or `shopt` changes. */
export function changeBy({ name, words }: Invocation): Options {
  const texts = words.map(unquotedText);
  if (name === 'shopt') return changeByShopt(texts);
  const computed = words.findIndex((word) => literalValue(word) === null);
  const change = changeByFlags(computed < 0 ? texts : texts.slice(0, computed));
  if (computed < 0 || texts.slice(0, computed).includes('--')) return change;
  const mayBeOption = HOLDS_OPTIONS.test(texts[computed]) || /^[-+]\w*o$/.test(texts[computed - 1]);
  return { errexit: mayBeOption ? 'unknown' : 'restored', ...change };
}

/** For the arguments of `set`, or of a shell. */
export function changeByFlags(words: readonly string[]): Options {
  const change: Partial<Record<OptionName, Setting>> = {};
  for (let index = 0; /^(?:[-+]|--)[A-Za-z]+$/.test(words.at(index) ?? ''); index++) {
    const word = words[index];
    const names = word.startsWith('--')
      ? [BY_NAME.get(word.slice(2))]
      : Array.from(word, (letter) =>
          /o/i.test(letter) ? BY_NAME.get(words[++index]) : BY_LETTER.get(letter),
        );
    for (const name of names) if (name) change[name] = word.startsWith('-') ? 'on' : 'off';
  }
  return Object.keys(change).length > 0 ? change : NO_OPTIONS;
}

function changeByShopt(words: readonly string[]): Options {
  const flags = words.filter((word) => word.startsWith('-')).join('');
  const sign = flags.includes('s') ? '-' : flags.includes('u') ? '+' : '';
  return changeByFlags(words.flatMap((word) => [`${sign}o`, word]));
}

/** Those of a `#!` line. */
export function interpreterOptions(text: string): Options {
  return changeByFlags(/^\ufeff?#!.*?sh[ \t]+(.*)/.exec(text)?.[1].split(/\s+/) ?? []);
}
