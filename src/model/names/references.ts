// The paths that a command's library may have, as far as they can be known without running anything.
import { DECLARATIONS } from '../../harness/commands';
import { Char } from '../../lexer/chars';
import { liftSpan, textOf } from '../../lexer/source';
import { hasLiteralText, unquotedCodes, unquotedText } from '../../lexer/unquote';
import type { SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf } from '../../parser/words';
import { addTo } from '../../support/multimap';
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

interface Part {
  readonly text: string;
  readonly isExpansion: boolean;
}

/** For each library that the command loads, the paths that it may have. A loop loads several. */
export const referencesOf = perFileAnd((command: SimpleCommand, file): Reference[][] => {
  const operand = argumentsOf(command).find((each) => textOf(each) !== '--');
  if (!operand) return [];
  const parse = (spelling: string): Reference[] => parsePath(spelling, command.name, file);
  if (operand.flags === 0) return [parse(textOf(operand))];
  const word = withoutResolver(operand);
  const parts = partsOf(word);
  const told = word.expansions.length > 0 ? shellCheckSource(command, file) : null;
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
export function shellCheckSource(command: SimpleCommand, file: ScriptFile): string | null {
  const { text } = file.lines;
  const end = text.lastIndexOf('\n', liftSpan(command).start);
  const above = end > 0 ? text.slice(text.lastIndexOf('\n', end - 1) + 1, end) : '';
  return SHELLCHECK_SOURCE.exec(above)?.[1] ?? null;
}

/** The word with each value that the file gives to its variables. */
function spell(parts: readonly Part[], file: ScriptFile, round: Round, depth: number): string[] {
  let spellings = [''];
  for (const { text, isExpansion } of parts) {
    const values = isExpansion ? valuesOf(text, file, round, depth) : [text];
    spellings = spellings
      .flatMap((start) => values.map((value) => start + value))
      .slice(0, MAX_SPELLINGS);
  }
  return spellings;
}

function partsOf(word: Word): Part[] {
  const codes = unquotedCodes(word);
  const text = unquotedText(word);
  const parts = [];
  for (let start = 0, end = 0; start < codes.length; start = end) {
    const isExpansion = codes[start] === Char.Opaque;
    while (end < codes.length && (codes[end] === Char.Opaque) === isExpansion) end++;
    parts.push({ text: text.slice(start, end), isExpansion });
  }
  return parts;
}

function valuesOf(expansion: string, file: ScriptFile, round: Round, depth: number): string[] {
  const match = VARIABLE.exec(expansion);
  if (!match) return [UNKNOWN];
  const [, name] = match;
  if (name === round?.name) return spell(partsOf(round.value), file, null, depth);
  if (depth === MAX_DEPTH) return [UNKNOWN];
  const assignments = mayAssign(name, file) ? assignmentsIn(file).get(name) : [];
  const values = (assignments ?? [])
    .slice(0, MAX_SPELLINGS)
    .flatMap((assignment) => spell(partsOf(assignment), file, round, depth + 1))
    .map((assignment) => assignment.slice(name.length + 1))
    .concat(match.at(2) ?? [])
    .filter((value) => value !== '');
  return values.length > 0 ? values : [UNKNOWN];
}

const mayAssign = perFileAnd((name: string, { lines }: ScriptFile) =>
  lines.text.includes(`${name}=`),
);

/** Sharness loads its extensions with `for file in "$dir"/*.sh; do . "$file"; done`. */
function roundsOf(word: Word, parts: readonly Part[], file: ScriptFile): Round[] {
  const { start: offset } = liftSpan(word);
  for (const { text, isExpansion } of parts) {
    const name = isExpansion ? VARIABLE.exec(text)?.[1] : undefined;
    if (name === undefined || !file.lines.text.includes(`for ${name} `)) continue;
    const loop = loopsIn(file).findLast(
      ({ start, end, words }) =>
        words.length > 1 && textOf(words[0]) === name && start < offset && offset < end,
    );
    if (loop) return loop.words.slice(1).map((value) => ({ name, value }));
  }
  return [null];
}

const loopsIn = perFile((file: ScriptFile) =>
  scriptCommands(file).filter((command) => command.type === 'loop'),
);

const assignmentsIn = perFile((file: ScriptFile): ReadonlyMap<string, readonly Word[]> => {
  const assignments = new Map<string, Word[]>();
  for (const command of scriptCommands(file).filter((each) => each.type === 'simple')) {
    const words = DECLARATIONS.includes(command.name) ? argumentsOf(command) : command.assignments;
    for (const word of words) {
      const name = /^(\w+)=(?!\()/.exec(textOf(word))?.[1];
      if (name !== undefined) addTo(assignments, name, word);
    }
  }
  return assignments;
});

function parsePath(spelling: string, loader: string, { settings }: ScriptFile): Reference[] {
  const nameStart = spelling.lastIndexOf('/') + 1;
  const baseEnd = spelling.slice(0, nameStart).lastIndexOf(UNKNOWN) + 1;
  const hasUnknownBase = baseEnd > 0;
  // `lib-$PLATFORM.sh` stands for each that is there; `$name.sh` could be anything.
  if (spelling[nameStart] === UNKNOWN || (hasUnknownBase && spelling[baseEnd] !== '/')) return [];
  const path = (hasUnknownBase ? spelling.slice(baseEnd).replace(/^\/+/, '') : spelling).replaceAll(
    UNKNOWN,
    '*',
  );
  const { endings, searchPaths } = settings.harness.libraries;
  return (endings.get(loader) ?? ['']).map((ending) => ({
    path: path + ending,
    hasUnknownBase,
    searchPath: hasUnknownBase ? undefined : searchPaths.get(loader),
  }));
}
