// Which variables a command sets, and which it expands.
import { LOCAL_DECLARATIONS, SETS_NAMED_VARIABLES } from '../../../harness/commands';
import { Char, isNameStart, skipNameChars } from '../../../lexer/chars';
import { textOf, type Source } from '../../../lexer/source';
import { NONE } from '../../../lexer/tokens';
import type { Command, Expansion, Word } from '../../../parser/tree';
import { argumentsOf } from '../../../parser/words';
import { addTo } from '../../../support/multimap';
import { offsetsOfWord } from '../../../support/whole-words';
import { hasOption } from '../../flow/conditionals';
import { perFile, type ScriptFile } from '../../script-file';
import { runningOrder } from '../order/running-order';
import type { Step } from '../order/step';

const PROVIDES_FOR_UNSET = /(?:\[[^\]]*\])?(?::?[-=+?]|[*@]\})/y;

/** The steps that set each variable, in running order. */
export const variableSets = perFile((file: ScriptFile): ReadonlyMap<string, readonly Step[]> => {
  const sets = new Map<string, Step[]>();
  runningOrder(file).steps.forEach((step) => {
    const names = variablesSetBy(step.command);
    for (let each = 0; each < names.length; each++) addTo(sets, names[each], step);
  });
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
  const names: string[] = [];
  for (let index = 0; index < words.length; index++) {
    const { source, start, end } = words[index];
    const isQuoted = source.codes[start] === Char.Quote || source.codes[start] === Char.DoubleQuote;
    const name = nameAtOffset(source, isQuoted ? start + 1 : start, end);
    if (name !== null) names.push(name);
  }
  return names;
}

/** The variable that an expansion reads, if it reads one. */
export function variableIn({ type, start, end }: Expansion, { source }: Word): string | null {
  if (type !== 'parameter') return null;
  const { codes } = source;
  if (codes[start + 1] !== Char.OpenBrace) return nameAtOffset(source, start + 1, end);
  return nameAtOffset(
    source,
    codes[start + 2] === Char.Hash || codes[start + 2] === Char.Bang ? start + 3 : start + 2,
    end,
  );
}

/** The same, but not where the expansion provides for its being unset, as `${name:-none}` does. */
export function requiredVariableIn(expansion: Expansion, word: Word): string | null {
  const name = variableIn(expansion, word);
  const { codes, text } = word.source;
  if (name === null || codes[expansion.start + 1] !== Char.OpenBrace) return name;
  PROVIDES_FOR_UNSET.lastIndex = text.indexOf(name, expansion.start) + name.length;
  return PROVIDES_FOR_UNSET.test(text) ? null : name;
}

function nameAtOffset({ codes, text }: Source, start: number, end: number): string | null {
  return isNameStart(codes[start]) ? text.slice(start, skipNameChars(codes, start, end)) : null;
}

export function declaresLocals(command: Command): boolean {
  return (
    command.type === 'simple' &&
    LOCAL_DECLARATIONS.includes(command.name) &&
    !hasOption(command, /^-\w*g/)
  );
}

/** `$name`, `${name…}`, or the bare name in arithmetic. */
export function textReadsVariable(text: string, variable: string): boolean {
  return offsetsOfWord(text, variable).some((at) =>
    /\$\{?[#!]?$|(?:\(\(|\w\[|\blet |\bexport )[^\n]*$/.test(text.slice(Math.max(0, at - 80), at)),
  );
}
