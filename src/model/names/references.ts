// The paths that a command's library may have, as far as they can be known without running anything.
import { DECLARATIONS } from '../../harness/commands';
import { liftSpan, textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { hasLiteralText } from '../../lexer/unquote';
import type { Command, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { indexBy } from '../../support/multimap';
import { partsOf, type Part } from '../commands/patterns';
import { perFile, perFileAnd, type Reference, type ScriptFile } from '../script-file';
import { scriptCommands } from './test-code';

/** Stands in a spelling for what only running the script would tell. */
const UNKNOWN = '\0';
/** `$name`, `${name}`, `${name:?}` and `${name:-default}`. */
const VARIABLE = /^\$\{?(\w+)(?::?\?[^}]*|:?[-=]([\w./-]*)[^}]*)?\}?$/;
const SHELLCHECK_SOURCE = /^[ \t]*#[ \t]*shellcheck\b.*\bsource=(\S+)/;
const MAX_DEPTH = 3;
const MAX_SPELLINGS = 32;

/** The value of a loop's variable in one round. */
type Round = { readonly name: string; readonly value: Word } | null;

/** For each library that the command loads, the paths that it may have. A loop loads several. */
export const referencesOf = perFileAnd((command: Command, file): Reference[][] => {
  const operand = argumentsOf(command).find((each) => textOf(each) !== '--');
  if (!operand) return [];
  const parse = (spelling: string): Reference[] => parsePath(spelling, command.name, file);
  if (operand.flags === 0) return [parse(textOf(operand))];
  const word = withoutResolver(operand);
  const told = word.expansions.length > 0 ? shellCheckSource(command, file) : null;
  const parts = partsOf(word);
  return roundsOf(word, parts, file).map((round) => {
    // A variable may have another value by then, so the bare word is tried as well.
    const spellings = [0, MAX_DEPTH].flatMap((depth) => spell(parts, file, round, depth));
    if (told !== null && told !== '/dev/null') spellings.push(`${UNKNOWN}/${told}`);
    return [...new Set(spellings)].flatMap(parse);
  });
});

/** `$(realpath path)` names the same file as `path`. */
function withoutResolver(word: Word): Word {
  const code = hasLiteralText(word) ? null : word.expansions.at(0)?.code;
  const command = code?.statements.at(0)?.links[0].simple;
  const resolves = command?.name === 'realpath' || command?.name === 'readlink';
  return (resolves && argumentsOf(command).at(-1)) || word;
}

/** The path in a `# shellcheck source=` comment above the command. */
export function shellCheckSource(command: Command, { text }: ScriptFile): string | null {
  const end = text.lastIndexOf('\n', liftSpan(command).start);
  const above = end > 0 ? text.slice(text.lastIndexOf('\n', end - 1) + 1, end) : '';
  return SHELLCHECK_SOURCE.exec(above)?.[1] ?? null;
}

/** The word with each value that the file gives to its variables. */
function spell(parts: Part[], file: ScriptFile, round: Round, depth: number): string[] {
  let spellings = [''];
  for (const { text, isExpansion } of parts) {
    const values = isExpansion ? valuesOf(text, file, round, depth) : [text];
    const longer = spellings.flatMap((start) => values.map((value) => start + value));
    spellings = longer.slice(0, MAX_SPELLINGS);
  }
  return spellings;
}

function valuesOf(expansion: string, file: ScriptFile, round: Round, depth: number): string[] {
  const [, name, byDefault = ''] = VARIABLE.exec(expansion) ?? [];
  if (round && name === round.name) return spell(partsOf(round.value), file, null, depth);
  if (name === undefined || depth === MAX_DEPTH) return [UNKNOWN];
  const values = assignmentsTo(name, file)
    .flatMap((assignment) => spell(partsOf(assignment), file, round, depth + 1))
    .map((assignment) => assignment.slice(name.length + 1))
    .concat(byDefault)
    .filter((value) => value !== '');
  return values.length > 0 ? values : [UNKNOWN];
}

const assignmentsTo = perFileAnd((name: string, file): Word[] => {
  const assignments = file.text.includes(`${name}=`) && assignmentsIn(file).get(name);
  return assignments ? assignments.slice(0, MAX_SPELLINGS) : [];
});

const assignmentsIn = perFile((file) => {
  const words = scriptCommands(file).flatMap((command) =>
    DECLARATIONS.includes(command.name) ? argumentsOf(command) : command.assignments,
  );
  return indexBy(words, (word) => /^\w+(?==(?!\())/.exec(textOf(word)) ?? NONE);
});

/** Sharness loads its extensions with `for file in "$dir"/*.sh; do . "$file"; done`. */
function roundsOf(word: Word, parts: Part[], file: ScriptFile): Round[] {
  const { start: offset } = liftSpan(word);
  for (const { text, isExpansion } of parts) {
    const name = isExpansion ? VARIABLE.exec(text)?.[1] : undefined;
    if (name === undefined || !file.text.includes(`for ${name} `)) continue;
    const loop = loopsIn(file).findLast(
      ({ start, end, words }) =>
        words.length > 1 && textOf(words[0]) === name && start < offset && offset < end,
    );
    if (loop) return loop.words.slice(1).map((value) => ({ name, value }));
  }
  return [null];
}

const loopsIn = perFile((file) => scriptCommands(file).filter((each) => each.type === 'loop'));

function parsePath(spelling: string, loader: string, { harness }: ScriptFile): Reference[] {
  const nameStart = spelling.lastIndexOf('/') + 1;
  const baseEnd = spelling.slice(0, nameStart).lastIndexOf(UNKNOWN) + 1;
  const hasUnknownBase = baseEnd > 0;
  // `lib-$PLATFORM.sh` stands for each that is there; `$name.sh` could be anything.
  if (spelling[nameStart] === UNKNOWN || (hasUnknownBase && spelling[baseEnd] !== '/')) return [];
  const rest = hasUnknownBase ? spelling.slice(baseEnd).replace(/^\/+/, '') : spelling;
  const path = rest.replaceAll(UNKNOWN, '*');
  const searchPath = hasUnknownBase ? undefined : harness.libraries.searchPaths.get(loader);
  const endings = harness.libraries.endings.get(loader) ?? [''];
  return endings.map((ending) => ({ path: path + ending, hasUnknownBase, searchPath }));
}
