// Which variables a command sets, and which it expands.
import { SETS_NAMED_VARIABLES } from '../../harness/commands';
import { Char } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import type { Command, Expansion, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { addTo } from '../../support/multimap';
import { offsetsOfWord } from '../../support/whole-words';
import { hasOption } from '../flow/conditionals';
import { perFile, type ScriptFile } from '../script-file';
import { runningOrder } from './running-order';
import type { Step } from './step';

const EXPANSION = /\$\{?[#!]?([A-Za-z_]\w*)(?:\[[^\]]*\])?(:?[-=+?]|[*@]\})?/y;

/** The steps that set each variable, in running order. */
export const variableSets = perFile((file: ScriptFile): ReadonlyMap<string, readonly Step[]> => {
  const sets = new Map<string, Step[]>();
  for (const step of runningOrder(file).steps) {
    for (const name of variablesSetBy(step.command)) addTo(sets, name, step);
  }
  return sets;
});

/** By assignment, as a loop's variable, or as an argument of `read`, `local` and their kin. */
export function variablesSetBy(command: Command): readonly string[] {
  if (command.type === 'loop') {
    return command.words.length > 0
      ? (textOf(command.words[0]).match(/[A-Za-z_]\w*/g) ?? NONE)
      : NONE;
  }
  if (command.type !== 'simple') return NONE;
  const takesNames =
    SETS_NAMED_VARIABLES.has(command.name) ||
    (command.name === 'printf' && textOf(command).startsWith('printf -v'));
  if (!takesNames && command.assignments.length === 0) return NONE;
  const words = takesNames
    ? [...command.assignments, ...argumentsOf(command)]
    : command.assignments;
  return words.flatMap((word) => /^["']?([A-Za-z_]\w*)/.exec(textOf(word))?.[1] ?? []);
}

/** The variable that an expansion reads, if it reads one. */
export function variableIn(expansion: Expansion, word: Word): string | null {
  return matchVariable(expansion, word)?.[1] ?? null;
}

/** The same, but not where the expansion provides for its being unset, as `${name:-none}` does. */
export function requiredVariableIn(expansion: Expansion, word: Word): string | null {
  const match = matchVariable(expansion, word);
  const isBraced = word.source.codes[expansion.start + 1] === Char.OpenBrace;
  return !match || (isBraced && match.at(2)) ? null : match[1];
}

function matchVariable({ type, start }: Expansion, { source }: Word): RegExpExecArray | null {
  EXPANSION.lastIndex = start;
  return type === 'parameter' ? EXPANSION.exec(source.text) : null;
}

export function declaresLocals(command: Command): boolean {
  return (
    command.type === 'simple' &&
    /^(?:local|declare|typeset)$/.test(command.name) &&
    !hasOption(command, /^-\w*g/)
  );
}

/** `$name`, `${name…}`, or the bare name in arithmetic. */
export function textReadsVariable(text: string, variable: string): boolean {
  return offsetsOfWord(text, variable).some((at) =>
    /\$\{?[#!]?$|(?:\(\(|\w\[|\blet |\bexport )[^\n]*$/.test(text.slice(Math.max(0, at - 80), at)),
  );
}
