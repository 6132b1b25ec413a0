// ShellCheck's warning about `!` under `set -e`, where the author has switched it off.
import { textOf } from '../../lexer/source';
import { scriptCommands } from '../../model/names/test-code';
import type { Scope } from '../../model/scope';
import { perFile } from '../../model/script-file';

const DISABLES_NEGATION = /^#\s*shellcheck\s.*\bdisable=(?:\w+,)*(?:SC)?2251\b/;

export function isExcusedNegation({ statement: { start, last }, file }: Scope): boolean {
  return last.negated && excusedRanges(file).some(([from, to]) => from <= start && start < to);
}

/** Such a comment covers the next command, or from the top of a file all of them. */
const excusedRanges = perFile((file): [from: number, to: number][] =>
  file.script.notes.comments
    .filter((comment) => DISABLES_NEGATION.test(textOf(comment)))
    .map(({ end }) => {
      const next = scriptCommands(file).find(({ start }) => start >= end);
      return [end, next === scriptCommands(file)[0] ? Infinity : (next?.end ?? end)];
    }),
);
