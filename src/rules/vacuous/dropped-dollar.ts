// Constants that were meant to be variables.
import { textOf } from '../../lexer/source';
import { unquotedText } from '../../lexer/unquote';
import { commandsIn } from '../../parser/traverse';
import type { Command, Word } from '../../parser/tree';
import { expandingWords, isAssignment } from '../../parser/words';
import { memoize } from '../../support/memoize';
import { textReadsVariable, variablesSetBy } from '../../model/effects/variables';
import type { Unit } from '../../model/scope';
import { perFile, type ScriptFile } from '../../model/script-file';

const NAME = /^[A-Za-z_]\w*$/;
/** `{name}`, `{#name[@]}`, `{name:-none}` */
const BRACED_NAME = /^\{#?([A-Za-z_]\w*)(?:[[:#%/^,-].*)?\}$/;

/** The variable that a word would expand, if a `$` stood before it. */
export function variableNamedBy(word: Word, file: ScriptFile): string | undefined {
  const text = unquotedText(word);
  const name = NAME.test(text) ? text : BRACED_NAME.exec(text)?.[1];
  return name !== undefined && isVariableOf(file, name) ? name : undefined;
}

function isVariableOf(file: ScriptFile, name: string): boolean {
  return (
    file.settings.harness.variables.test(name) ||
    expandedNames(file).has(name) ||
    assignedNames(file).has(name)
  );
}

const expandedNames = perFile(({ lines }) => new Set(lines.text.match(/(?<=\$\{?#?)\w+/g)));
export const assignedNames = perFile(
  ({ lines }) => new Set(lines.text.match(/(?<![\w.-])\w+(?==)/g)),
);

/** Whether a side lacks its `$`, in a check that two things differ. */
export function lacksDollar(left: Word, right: Word, unit: Unit): boolean {
  // On the right a constant is usual, so it takes a variable that is filled for nothing else.
  const name = unquotedText(right);
  const isUnused =
    NAME.test(name) && variablesFilledIn(unit).has(name) && !expandedNames(unit.file).has(name);
  return isUnused || isMeantAsValue(left, right, unit);
}

function isMeantAsValue(word: Word, other: Word, unit: Unit): boolean {
  const name = variableNamedBy(word, unit.file);
  if (name === undefined) return false;
  if (unquotedText(word) !== name) return true;
  // `test tag != "$(type_of $tag)"` does mean the word.
  if (textReadsVariable(textOf(other), name) || literalValues(unit.file).has(name)) return false;
  return (
    textOf(word) !== name ||
    unit.file.settings.harness.variables.test(name) ||
    variablesSetIn(unit).has(name)
  );
}

/** The words that the script also takes for values: `mode=lib`, `for mode in lib`, `test lib = "$mode"`. */
const literalValues = perFile(
  ({ lines }) =>
    new Set(
      [
        ...lines.text.matchAll(
          /\w=["']?(\w+)["']?(?=[\s;])|(?:test|\[) (\w+) = |^\s*for \w+ in (.*)/gm,
        ),
      ].flatMap(([, ...found]) => found.join(' ').match(/(?<![$\w{])\w+/g) ?? []),
    ),
);

const variablesSetIn = memoize(
  ({ list }: Unit) => new Set(commandsIn(list.statements).flatMap(variablesSetBy)),
);

/** With something that a test might want to compare, as opposed to a setting. */
const variablesFilledIn = memoize(({ list }: Unit) => {
  const fills = (command: Command): boolean =>
    isAssignment(command) && expandingWords(command).length > 0;
  return new Set(commandsIn(list.statements).filter(fills).flatMap(variablesSetBy));
});
