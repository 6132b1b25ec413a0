// ShellCheck's warning about `!` under `set -e`, where the author has switched it off.
import { textOf } from '../../lexer/source';
import { scriptCommands } from '../../model/names/test-code';
import { perFile, type ScriptFile } from '../../model/script-file';
import type { Place } from '../../model/status/trace';

const DISABLES_NEGATION = /^#\s*shellcheck\s.*\bdisable=(?:\w+,)*(?:SC)?2251\b/;

export function isExcusedNegation({ statement, unit }: Place): boolean {
  const covers = ([from, to]: [number, number]): boolean =>
    from <= statement.start && statement.start < to;
  return statement.last.negated && excusedRanges(unit.file).some(covers);
}

/** Such a comment covers the next command, or from the top of a file all of them. */
const excusedRanges = perFile((file: ScriptFile): [from: number, to: number][] =>
  file.script.notes.comments
    .filter((comment) => DISABLES_NEGATION.test(textOf(comment)))
    .map(({ end }) => {
      const commands = scriptCommands(file);
      const next = commands.find(({ start }) => start >= end);
      return [end, next === commands[0] ? Infinity : (next?.end ?? end)];
    }),
);
