// Globs and computed names, and the files that each could stand for.
import { DECLARATIONS } from '../../harness/commands';
import { textOf } from '../../lexer/source';
import { NONE, WordFlag } from '../../lexer/tokens';
import type { Command, Word } from '../../parser/tree';
import { hasGlob, isAssignment, spanAt } from '../../parser/words';
import { firstIndex } from '../../support/binary-search';
import { addTo } from '../../support/multimap';
import { mayOverlap, patternOf, type Pattern } from '../commands/patterns';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { baseName } from '../order/paths';
import { runningOrder } from '../order/running-order';
import type { Region, Step } from '../order/step';
import { hasStepIn, type Stretch } from '../order/stretches';
import { variableIn, variableSets } from '../variables/sets-and-reads';
import { operandsOf } from './history';

export interface FilePattern {
  readonly name: Pattern;
  /** The name of the directory that it looks in; '' if that is not spelt out. */
  readonly directory: string;
}

const PATH_IN_WORD = /(?:[\w.+*-]*\/)?[\w.+*-]+(?![\w.+*/-])/g;
const READS_NO_OPERAND = ['echo', 'printf', 'rm'];
const ONE_EXPANSION = /^(?:\w+=)?"?\$(?:\w+|\([^]*\))"?$/;

/** Whether a glob or a computed name may stand for a file within a stretch. */
export function isNamedByPattern(path: string, stretch: Stretch, file: ScriptFile): boolean {
  const { after, upTo } = stretch;
  const { tests } = runningOrder(file);
  // A word that could be any file counts in the test at hand, and while a loop over it runs.
  const testEnd = tests.at(firstIndex(tests, ({ end }) => end > after + 1))?.end ?? Infinity;
  const inTest = { after, upTo: Math.min(upTo, testEnd - 1) };
  return usesMatching(path, file).some(({ pattern, steps, isKept, loops }) =>
    pattern.name === '*'
      ? hasStepIn(steps, inTest) || loops.some(({ start, end }) => start <= upTo && after < end)
      : isKept || hasStepIn(steps, stretch),
  );
}

export function mayMatch({ name, directory }: FilePattern, path: string): boolean {
  const parent = path.split('/').at(-2) ?? '';
  const isElsewhere = directory !== '' && directory !== parent && !parent.includes('$');
  return !isElsewhere && mayOverlap(baseName(path), name);
}

/** Whether a step puts its words into a variable, from where they may come back at any time. */
export function keepsWords({ command, name }: Step): boolean {
  return (
    (command.type === 'loop' && !command.condition) ||
    isAssignment(command) ||
    DECLARATIONS.includes(name) ||
    name === 'trap' ||
    name === 'set'
  );
}

interface PatternUse {
  readonly pattern: FilePattern;
  readonly steps: Step[];
  /** The bodies of the loops over it. */
  readonly loops: Region[];
  isKept: boolean;
}

/** Only a pattern that starts or ends as the name does needs a closer look. */
const usesMatching = perFileAnd((path: string, file: ScriptFile): PatternUse[] => {
  const name = baseName(path);
  const uses = usesByAnchor(file);
  const anchors = name.includes('*') ? [...uses.keys()] : ['*'];
  for (let at = 0; at < name.length && !name.includes('*'); at++) {
    anchors.push(`${name.slice(0, at + 1)}*`, `*${name.slice(at)}`);
  }
  return anchors
    .filter((anchor) => uses.has(anchor))
    .flatMap((anchor) => uses.get(anchor) ?? [])
    .filter(({ pattern }) => mayMatch(pattern, path));
});

/** `head*`, or else `*tail`. */
function anchorOf(name: Pattern): Pattern {
  return name.startsWith('*')
    ? name.slice(name.lastIndexOf('*'))
    : name.slice(0, name.indexOf('*') + 1);
}

const usesByAnchor = perFile((file: ScriptFile): ReadonlyMap<Pattern, readonly PatternUse[]> => {
  const { steps, loops } = runningOrder(file);
  const bodies = new Map(loops.map(({ step, body }) => [step, body]));
  const uses = new Map<string, PatternUse>();
  const byAnchor = new Map<Pattern, PatternUse[]>();
  for (const step of steps) {
    for (const pattern of patternsOf(step, file)) {
      const key = `${pattern.directory}/${pattern.name}`;
      let use = uses.get(key);
      if (!use) {
        uses.set(key, (use = { pattern, steps: [], loops: [], isKept: false }));
        addTo(byAnchor, anchorOf(pattern.name), use);
      }
      use.steps.push(step);
      use.isKept ||= keepsWords(step);
      const body = bodies.get(step);
      if (body) use.loops.push(body);
    }
  }
  return byAnchor;
});

function patternsOf(step: Step, file: ScriptFile): readonly FilePattern[] {
  const words = mayBePatterns(step.command);
  if (words.length === 0) return NONE;
  // In a function, a word that could be any file is one of the call's arguments, which count there.
  const readsAnyName =
    file.settings.harness.comparisons.has(step.name) &&
    step.region.caller === null &&
    !hasSpeltOutOperands(step, file);
  return patternsIn(step.command, readsAnyName, words);
}

/** Whether each variable in a step only ever holds words that the script spells out, which count where they stand. */
function hasSpeltOutOperands({ command }: Step, file: ScriptFile): boolean {
  return operandsOf(command).every(
    (word) =>
      !(word.flags & WordFlag.Opaque) &&
      word.expansions.every((each) => isSpeltOut(variableIn(each, word) ?? '', file)),
  );
}

const isSpeltOut = perFileAnd(
  (variable: string, file: ScriptFile): boolean =>
    variableSets(file)
      .get(variable)
      ?.every((set) => keepsWords(set) && set.expanding.length === 0) ?? false,
);

/** A word that is one expansion could be any file, but is nearly always something else. */
export function patternsIn(
  command: Command,
  readsAnyName: boolean,
  words = mayBePatterns(command),
): FilePattern[] {
  const mayGlob = command.type !== 'case' && command.type !== 'expression';
  const patterns: FilePattern[] = [];
  for (const word of words) {
    if (!readsAnyName && ONE_EXPANSION.test(textOf(word))) continue;
    const isGlob = mayGlob && hasOwnGlob(word);
    if (!isGlob && !(word.flags & (WordFlag.Expands | WordFlag.Opaque))) continue;
    const text = patternOf(word);
    // `refs/heads/*` is as a rule about no files at all.
    const isAnyName = readsAnyName || (isGlob && (command.type === 'loop' || !/\w\//.test(text)));
    for (const path of text.match(PATH_IN_WORD) ?? NONE) {
      const pattern = toFilePattern(path);
      if (pattern && (isAnyName || pattern.name !== '*')) patterns.push(pattern);
    }
  }
  return patterns;
}

function toFilePattern(path: string): FilePattern | null {
  const name = baseName(path);
  if (!name.includes('*')) return null;
  const directory = path.slice(0, -name.length - 1);
  return {
    name: name.replace(/\*+/g, '*'),
    directory: /\*|^\.+$/.test(directory) ? '' : directory,
  };
}

/** Not the `?` of `$?`, nor a `*` in arithmetic or in a substitution. */
function hasOwnGlob(word: Word): boolean {
  if (!hasGlob(word)) return false;
  const { start, expansions } = word;
  return [...textOf(word).matchAll(/[*?[{]/g)].some(
    ({ index }) => !spanAt(expansions, start + index),
  );
}

/** The operands and the targets of a command, but for those that are plainly one name. */
function mayBePatterns(command: Command): readonly Word[] {
  const text = command.type === 'simple' ? textOf(command) : '*';
  if (!/[$`*?[{]/.test(text)) return NONE;
  const words = command.redirects.filter(({ heredoc }) => !heredoc).map(({ target }) => target);
  if (command.type !== 'simple') return words.concat(operandsOf(command));
  if (READS_NO_OPERAND.includes(command.name)) return words;
  return /[*?[]|(?<!\$)\{/.test(text)
    ? words.concat(operandsOf(command))
    : words.concat(command.specialWords, command.assignments);
}
