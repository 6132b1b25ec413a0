// Constants that were meant to be variables.
import { textOf } from '../../lexer/source';
import { unquotedText } from '../../lexer/unquote';
import { textReadsVariable, variablesSetBy } from '../../model/effects/variables';
import type { Unit } from '../../model/scope';
import { perFile, type ScriptFile } from '../../model/script-file';
import { commandsIn } from '../../parser/traverse';
import type { Command, Word } from '../../parser/tree';
import { expandingWords, isAssignment } from '../../parser/words';
import { memoize } from '../../support/memoize';
import { indexBy } from '../../support/multimap';

const NAME = /^[A-Za-z_]\w*$/;
/** `{name}`, `{#name[@]}`, `{name:-none}` */
const BRACED_NAME = /^\{#?([A-Za-z_]\w*)(?:[[:#%/^,-].*)?\}$/;
/** `mode=lib`, `test lib = "$mode"`, `for mode in lib` */
const VALUES = /\w=["']?(\w+)["']?(?=[\s;])|(?:test|\[) (\w+) = |^\s*for \w+ in (.*)/gm;

/** The variable that a word would expand, if a `$` stood before it. */
export function variableNamedBy(word: Word, file: ScriptFile): string | undefined {
  const text = unquotedText(word);
  const name = NAME.test(text) ? text : BRACED_NAME.exec(text)?.[1];
  if (name === undefined || file.harness.variables.test(name)) return name;
  return expandedNames(file).has(name) || assignedNames(file).has(name) ? name : undefined;
}

const expandedNames = perFile(({ text }) => new Set(text.match(/(?<=\$\{?#?)\w+/g)));
export const assignedNames = perFile(({ text }) => new Set(text.match(/(?<![\w.-])\w+(?==)/g)));

/** Whether a side lacks its `$`, in a check that two things differ. */
export function lacksDollar(left: Word, right: Word, unit: Unit): boolean {
  // On the right a constant is usual, so it takes a variable that is filled for nothing else.
  const name = unquotedText(right);
  const isFilled = NAME.test(name) && settersIn(unit).get(name)?.some(fills);
  return (isFilled && !expandedNames(unit.file).has(name)) || isMeantAsValue(left, right, unit);
}

function isMeantAsValue(word: Word, other: Word, unit: Unit): boolean {
  const name = variableNamedBy(word, unit.file);
  if (name === undefined) return false;
  if (unquotedText(word) !== name) return true;
  // `test tag != "$(type_of $tag)"` does mean the word.
  if (textReadsVariable(textOf(other), name) || literalValues(unit.file).has(name)) return false;
  return (
    textOf(word) !== name || unit.file.harness.variables.test(name) || settersIn(unit).has(name)
  );
}

/** The words that the script also takes for values. */
const literalValues = perFile(({ text }) => {
  const values = Array.from(text.matchAll(VALUES), ([, ...found]) => found.join(' '));
  return new Set(values.join(' ').match(/(?<![$\w{])\w+/g));
});

const settersIn = memoize(({ list }: Unit) => indexBy(commandsIn(list.statements), variablesSetBy));

/** With something that a test might want to compare, as opposed to a setting. */
function fills(command: Command): boolean {
  return isAssignment(command) && expandingWords(command).length > 0;
}
