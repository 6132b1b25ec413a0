// Which variables a command sets, and which it expands.
import { commandsWhere, roleOf } from '../../harness/command-table';
import { Char, isNameStart, skipNameChars } from '../../lexer/chars';
import { textOf, type Source, type Span } from '../../lexer/source';
import { emptyList, NONE } from '../../lexer/tokens';
import type { Command, Expansion, Word } from '../../parser/tree';
import { argumentsOf, isAssignment } from '../../parser/words';
import { offsetsOfWord } from '../../support/whole-words';
import { invocationOf } from '../commands/invocation';
import { patternOf, type Pattern } from '../commands/patterns';
import { evaluatedCode } from '../commands/quoted-code';

export const ANY_NAME: Pattern = '*';

const TAKES_NAMES = new Set(
  commandsWhere(
    ({ operands, options }) => !!(operands?.includes('variable') || options?.variable),
  ).concat('let', 'set'),
);
/** From the end of a name: `:-none}`, `[@]}` and their kin. */
const PROVIDES_FOR_UNSET = /(?:\[[^\]]*\])?(?::?[-=+?]|[*@]\})/y;
/** A name that is no part of a number, of a longer word, or of an array's key. */
const ARITHMETIC_OPERAND = /(?<![\w$#{}.[\\'"])[A-Za-z_]\w*(?![\w$(`])/g;

/** By assignment, as a loop's variable, or as an argument of `read`, `local`, `unset` and their kin. */
export function variablesSetBy(command: Command): readonly string[] {
  if (command.type === 'loop' && command.words.length > 0) {
    return textOf(command.words[0]).match(/[A-Za-z_]\w*/g) ?? NONE;
  }
  const { assignments, name } = command;
  const takesNames = TAKES_NAMES.has(name) || (name.length > 6 && name.endsWith('_unset'));
  const words = takesNames ? assignments.concat(namesGivenTo(command)) : assignments;
  return words.length > 0 ? leadingNames(words) : NONE;
}

function namesGivenTo(command: Command): readonly Word[] {
  const invocation = invocationOf(command);
  const { name, words, spec } = invocation;
  // ksh fills an array with `set -A name`.
  if (name === 'set') return /^set\s+[-+]A/.test(textOf(command)) ? words.slice(1, 2) : NONE;
  return spec && name !== 'let' ? invocation.wordsFor('variable') : words;
}

function leadingNames(words: readonly Word[]): string[] {
  const names = emptyList<string>();
  words.forEach(({ source, start, end }) => {
    const isQuoted = source.codes[start] === Char.Quote || source.codes[start] === Char.DoubleQuote;
    const name = nameAt(source, isQuoted ? start + 1 : start, end);
    if (name !== null) names.push(name);
  });
  return names;
}

/**
 * The names that only running would tell: `port_*` for `eval "port_$kind=1"`. A function that takes
 * a whole name from a variable sets only what its caller spells out, so that gives none.
 */
export function computedNamesIn(command: Command, isInFunction: boolean): readonly Pattern[] {
  const isEval = command.name === 'eval';
  if (!isEval && !TAKES_NAMES.has(command.name)) return NONE;
  const words = isEval ? argumentsOf(command) : namesGivenTo(command);
  const takesOutput = words.some((word) => /^"?(?:\$\(|`)/.test(textOf(word)));
  if (isEval && !evaluatedCode(command) && (takesOutput || !isInFunction)) return [ANY_NAME];
  return words
    .flatMap((word) => patternOf(word).match(isEval ? /[\w*]+(?==)/g : /^[\w*]+(?==|$)/) ?? [])
    .filter((pattern) => pattern.includes('*') || (isEval && isInFunction))
    .map((pattern) => (/\w/.test(pattern) ? pattern : ANY_NAME))
    .filter((pattern) => pattern !== ANY_NAME || !isInFunction || (takesOutput && !isEval));
}

export function declaresLocals(command: Command): boolean {
  const isLocal =
    roleOf(command.name) === 'declaration' && !/^(?:export|readonly)$/.test(command.name);
  return isLocal && !invocationOf(command).has('global');
}

/** Whether a command puts its words into a variable, from where they may come back at any time. */
export function storesWords(command: Command): boolean {
  const { name, type } = command;
  if (type === 'loop') return !command.condition;
  return (
    isAssignment(command) || roleOf(name) === 'declaration' || name === 'trap' || name === 'set'
  );
}

/** The variable that an expansion reads, if it reads one. */
export function variableIn({ type, start, end }: Expansion, { source }: Word): string | null {
  const { codes } = source;
  const isBraced = codes[start + 1] === Char.OpenBrace;
  const hasPrefix = isBraced && (codes[start + 2] === Char.Hash || codes[start + 2] === Char.Bang);
  const nameStart = start + (hasPrefix ? 3 : isBraced ? 2 : 1);
  return type === 'parameter' ? nameAt(source, nameStart, end) : null;
}

/** The same, but not where the expansion provides for its being unset, as `${name:-none}` does. */
export function requiredVariableIn(expansion: Expansion, word: Word): string | null {
  const name = variableIn(expansion, word);
  const { codes, text } = word.source;
  if (name === null || codes[expansion.start + 1] !== Char.OpenBrace) return name;
  PROVIDES_FOR_UNSET.lastIndex = text.indexOf(name, expansion.start) + name.length;
  return PROVIDES_FOR_UNSET.test(text) ? null : name;
}

/** The variables that arithmetic reads without a `$`. */
export function bareNamesIn({ source, start, end }: Span, nested: readonly Expansion[]): Span[] {
  const isNested = (at: number): boolean =>
    source.codes[at] === Char.Opaque ||
    nested.some((each) => start < each.start && each.start <= at && at < each.end);
  return [...source.text.slice(start, end).matchAll(ARITHMETIC_OPERAND)]
    .map(({ 0: name, index }) => ({
      source,
      start: start + index,
      end: start + index + name.length,
    }))
    .filter((span) => !isNested(span.start));
}

/** The variables that some code reads. Where it starts with `((`, any name may be one. */
export function variablesIn(text: string): string[] {
  const pattern = text.startsWith('((') ? /([a-zA-Z_]\w*)/g : /\$\{?#?(\w+)/g;
  return Array.from(text.matchAll(pattern), ([, name]) => name);
}

/** `$name`, `${name…}`, or the bare name in arithmetic. */
export function textReadsVariable(text: string, variable: string): boolean {
  return offsetsOfWord(text, variable).some((at) =>
    /\$\{?[#!]?$|(?:\(\(|\w\[|\blet |\bexport )[^\n]*$/.test(text.slice(Math.max(0, at - 80), at)),
  );
}

function nameAt({ codes, text }: Source, start: number, end: number): string | null {
  if (!isNameStart(codes[start])) return null;
  const nameEnd = skipNameChars(codes, start, end);
  // In `eval "echo \$box_$kind"`, the outer shell finishes the name.
  return codes[nameEnd] === Char.Opaque ? null : text.slice(start, nameEnd);
}
