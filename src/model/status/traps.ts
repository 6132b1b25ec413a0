// What `trap` installs.
import { unquote, unquotedText } from '../../lexer/unquote';
import { TestParser } from '../../parser/test-parser';
import { commandsIn } from '../../parser/traverse';
import type { List, SimpleCommand } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import type { Functions } from '../names/functions';
import { mayExit } from './exits';
import { NO_OPTIONS, type Options } from './options';

export interface Trap {
  /** In capitals. */
  readonly signals: readonly string[];
  /** Null if the trap is taken away. */
  readonly handler: List | null;
}

export function trapOf(command: SimpleCommand): Trap {
  const words = argumentsOf(command).filter((word) => unquotedText(word) !== '--');
  const texts = words.map(unquotedText);
  const signals = texts
    .slice(words.length > 1 ? 1 : 0)
    .map((signal) => (signal === '0' ? 'EXIT' : signal.toUpperCase()));
  const isRemoved = words.length < 2 || texts[0] === '' || texts[0] === '-';
  return {
    signals: texts[0] === '-p' ? [] : signals,
    handler: isRemoved ? null : new TestParser().parse(unquote(words[0])).list,
  };
}

/** An `ERR` trap that does not exit may still keep a record, or leave a loop. */
export function changeByTrap(command: SimpleCommand, functions: Functions): Options {
  const { signals, handler } = trapOf(command);
  if (!signals.includes('ERR')) return NO_OPTIONS;
  if (!handler) return { ERR: 'off' };
  return { ERR: mayExit(commandsIn(handler.statements), functions) ? 'on' : 'unknown' };
}
