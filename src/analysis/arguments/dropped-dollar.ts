// Constants that were meant to be variables.
import { textOf } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { literalValue, unquotedText } from '../../lexer/unquote';
import { commandsIn } from '../../parser/traverse';
import type { Word } from '../../parser/tree';
import { memoize } from '../../support/memoize';
import { textReadsVariable, variablesSetBy } from '../data/variables/sets-and-reads';
import type { Unit } from '../scope';
import type { ScriptFile } from '../script-file';

const NAME = /^[A-Za-z_]\w*$/;
/** `{name}`, `{#name[@]}`, `{name:-none}` */
const BRACED_NAME = /^\{#?([A-Za-z_]\w*)(?:[[:#%/^,-].*)?\}$/;

/** The variable that a word would expand, if a `$` stood before it. */
export function variableNamedBy(word: Word, file: ScriptFile): string | undefined {
  if (word.flags & WordFlag.Opaque) return;
  const text = unquotedText(word);
  const name = NAME.test(text) ? text : BRACED_NAME.exec(text)?.[1];
  return name !== undefined && isVariableOf(file, name) ? name : undefined;
}

function isVariableOf({ lines, settings }: ScriptFile, name: string): boolean {
  return (
    settings.harness.variables.test(name) ||
    new RegExp(`\\$\\{?${name}\\b|(?<![\\w.-])${name}=`).test(lines.text)
  );
}

/** The side that lacks its `$`, in a check that two things differ. */
export function sideWithoutDollar(left: Word, right: Word, unit: Unit): Word | undefined {
  if (isMeantAsValue(left, right, unit)) return left;
  // On the right a constant is usual, so it takes a variable that is filled for nothing else.
  const name = literalValue(right) === null ? undefined : variableNamedBy(right, unit.file);
  const isIdle =
    name !== undefined &&
    variablesSetIn(unit).has(name) &&
    !textReadsVariable(unit.file.lines.text, name);
  return isIdle ? right : undefined;
}

function isMeantAsValue(word: Word, other: Word, unit: Unit): boolean {
  const name = variableNamedBy(word, unit.file);
  if (name === undefined) return false;
  if (unquotedText(word) !== name) return true;
  // `test tag != "$(type_of $tag)"` does mean the word.
  if (textReadsVariable(textOf(other), name)) return false;
  return (
    textOf(word) !== name ||
    unit.file.settings.harness.variables.test(name) ||
    variablesSetIn(unit).has(name)
  );
}

const variablesSetIn = memoize(
  ({ list }: Unit) => new Set(commandsIn(list.statements).flatMap(variablesSetBy)),
);
