// Which variables a command sets, and which it expands.
import { LOCAL_DECLARATIONS, SETS_NAMED_VARIABLES, TESTS } from '../../harness/commands';
import { Char, isNameStart, skipNameChars } from '../../lexer/chars';
import { textOf, type Source, type Span } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import type { Command, Expansion, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { memoize } from '../../support/memoize';
import { addTo } from '../../support/multimap';
import { offsetsOfWord } from '../../support/whole-words';
import { hasOption } from '../conditionals';
import { perFile, type ScriptFile } from '../script-file';
import { runningOrder } from '../order/running-order';
import type { Step } from '../order/step';

const PROVIDES_FOR_UNSET = /(?:\[[^\]]*\])?(?::?[-=+?]|[*@]\})/y;

/** A name that is no part of a number, of a longer word, or of an array's key. */
const ARITHMETIC_OPERAND = /(?<![\w$#{}.[\\'"])[A-Za-z_]\w*(?![\w$(`])/g;

/** The steps that set each variable, in running order. */
export const variableSets = perFile((file: ScriptFile): ReadonlyMap<string, readonly Step[]> => {
  const sets = new Map<string, Step[]>();
  runningOrder(file).steps.forEach((step) => {
    const names = variablesSetBy(step.command);
    for (let each = 0; each < names.length; each++) addTo(sets, names[each], step);
  });
  return sets;
});

/** The steps that expand each variable, now or in a string for later. */
export const variableReaders = perFile((file: ScriptFile): ReadonlyMap<string, readonly Step[]> => {
  const readers = new Map<string, Step[]>();
  for (const step of runningOrder(file).steps) {
    for (const word of step.expanding) {
      for (const name of textOf(word).match(/(?<=\$\{?[#!]?)[A-Za-z_]\w*/g) ?? NONE) {
        addTo(readers, name, step);
      }
    }
  }
  return readers;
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

/** The text of those of some steps that set a variable. */
export function textThatSets(variable: string, steps: readonly Step[]): string {
  return settingTexts(steps).get(variable)?.join('\n') ?? '';
}

const settingTexts = memoize((steps: readonly Step[]): ReadonlyMap<string, string[]> => {
  const texts = new Map<string, string[]>();
  for (const { command, source } of steps) {
    const end = command.type === 'loop' ? (command.words.at(-1)?.end ?? 0) : command.end;
    for (const name of variablesSetBy(command)) {
      addTo(texts, name, source.text.slice(command.start, end));
    }
  }
  return texts;
});

/** The variables that arithmetic reads without a `$`. */
export function bareNamesIn({ source, start, end }: Span, nested: readonly Expansion[]): Span[] {
  const isNested = (at: number): boolean =>
    source.codes[at] === Char.Opaque ||
    nested.some((each) => start < each.start && each.start <= at && at < each.end);
  return Array.from(source.text.slice(start, end).matchAll(ARITHMETIC_OPERAND))
    .map(({ 0: name, index }) => ({
      source,
      start: start + index,
      end: start + index + name.length,
    }))
    .filter((span) => !isNested(span.start));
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
  if (!isNameStart(codes[start])) return null;
  const nameEnd = skipNameChars(codes, start, end);
  // In `eval "echo \$box_$kind"`, the outer shell finishes the name.
  return codes[nameEnd] === Char.Opaque ? null : text.slice(start, nameEnd);
}

/** `if test -n "$verbose"` allows for a variable that only some runs have. */
export function asksWhetherSet({ region, command, name }: Step): boolean {
  if (!region.closest('condition')) return command.type === 'case';
  return command.type === 'expression' || TESTS.includes(name);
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
