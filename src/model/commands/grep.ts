import { specOf } from '../../harness/command-table';
import { textOf } from '../../lexer/source';
import { Invocation } from './invocation';

/** Reads the arguments as those of `grep`. A harness's own version takes a `!` before them. */
export function asGrep({ name, words, wrapper, spec }: Invocation): Invocation {
  const start = !spec && words.length > 0 && textOf(words[0]) === '!' ? 1 : 0;
  return new Invocation(name, words.slice(start), wrapper, specOf('grep'));
}
