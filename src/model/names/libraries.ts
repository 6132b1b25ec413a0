// The files that a script sources, directly or not.
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { doesAnything } from '../../parser/inline-tests';
import type { Command } from '../../parser/tree';
import { indexBy } from '../../support/multimap';
import { perFile, type Reference, type ScriptFile } from '../script-file';
import { writes } from './mentions';
import { referencesOf } from './references';
import { sourcingsInBodies } from './test-code';

export interface SourceClosure {
  /** The script first, then all that it sources. */
  readonly files: readonly ScriptFile[];
  /** False if something that is sourced could not be found. */
  readonly isComplete: boolean;
  /** Where that happens, apart from stock libraries and quoted bodies. */
  readonly gaps: readonly Gap[];
  /** The commands in quoted bodies whose library is among the files. */
  readonly followedInBodies: ReadonlySet<Command>;
}

/** A command that sources something which is not found. */
export interface Gap {
  readonly file: ScriptFile;
  readonly command: Command;
  /** The paths that it may have; none if only running the script would tell. */
  readonly references: readonly Reference[];
  /** The script's own command that leads there; null if the harness reads that file by itself. */
  readonly via: Command | null;
}

/** One library of one command. */
interface Sourcing extends Pick<Gap, 'file' | 'references'> {
  /** Null for a file that the harness reads by itself, if it is there. */
  readonly command: Command | null;
  readonly isStock: boolean;
  readonly isInBody: boolean;
  /** By the directory of the script, for all of which it is the same. */
  readonly found: Map<string, readonly ScriptFile[]>;
}

/** Builds write files such as GIT-BUILD-OPTIONS, and systems have their own. They hold settings and no functions. */
const SETTINGS_FILE = /(?:^|\/)[A-Z][A-Z_-]*$|^\/etc\/|\.(?:env|config)$/;
const HELPER_NAME =
  /(?:\b|_|test)(?:common|helpers?|func(?:tion)?s?|utils?|setup|env|init|defs|cfg|inc|k?shlib)(?![a-z])[^/\\]*$/;

export const sourceClosure = perFile((script) => closureBefore(script, Infinity));

/** Whether one of the script's libraries passes `test`. */
export function someLibrary(script: ScriptFile, test: (library: ScriptFile) => boolean): boolean {
  return sourceClosure(script).files.some((file) => file !== script && test(file));
}

/** Whether the text of the script, or of a library, has a match. */
export function isInAnyFile(pattern: RegExp, script: ScriptFile): boolean {
  return sourceClosure(script).files.some(({ text }) => pattern.test(text));
}

/**
 * Reading a harness takes longer than checking a script. While no rule has needed it, what it lacks
 * in turn has cost nothing, and it is enough that the script's own libraries are there.
 */
export function mayLackLibrary(file: ScriptFile): boolean {
  const isLacking = (command: Command): boolean =>
    referencesOf(command, file).some((references) => !references.some(file.finds));
  return sourceClosure.isKnown(file) || file.script.sourcings.some(isLacking);
}

/** What the script has sourced by `offset`. */
export function closureBefore(script: ScriptFile, offset: number): SourceClosure {
  const files = new Map([[script.path, script]]);
  const gaps: Gap[] = [];
  const ways = new Map<ScriptFile, Gap['via']>();
  const followedInBodies = new Set<Command>();
  let lacksStock = false;
  for (const file of files.values()) {
    for (const sourcing of sourcingsIn(file)) {
      const { references, command, isStock, isInBody } = sourcing;
      const isLater = command && (isInBody ? offset < Infinity : command.start > offset);
      if (file === script && isLater) break;
      const via = file === script ? command : (ways.get(file) ?? null);
      const libraries = librariesFor(sourcing, script);
      if (libraries.length > 0) {
        if (command && isInBody) followedInBodies.add(command);
      } else if (isStock) {
        lacksStock = true;
      } else if (command && !isInBody && (file === script || !references.some(mayBeAbsent))) {
        gaps.push({ file, command, references, via });
      }
      for (const library of libraries.filter(({ path }) => !files.has(path))) {
        files.set(library.path, library);
        ways.set(library, via);
      }
    }
  }
  const isComplete = gaps.length === 0 && !lacksStock;
  return { files: [...files.values()], isComplete, gaps, followedInBodies };
}

/** What one of a file's sourcing commands loads. */
export function librariesOf(command: Command, file: ScriptFile): ScriptFile[] {
  return (sourcingsByCommand(file).get(command) ?? []).flatMap((each) => librariesFor(each, file));
}

const sourcingsByCommand = perFile((file) => indexBy(sourcingsIn(file), (each) => [each.command]));

function librariesFor(sourcing: Sourcing, script: ScriptFile): readonly ScriptFile[] {
  const directory = directoryOf(script);
  if (!sourcing.found.has(directory)) sourcing.found.set(directory, find(sourcing, script));
  return sourcing.found.get(directory) ?? NONE;
}

const directoryOf = perFile(({ path }) => path.replace(/[^/\\]*$/, ''));

function find(sourcing: Sourcing, script: ScriptFile): readonly ScriptFile[] {
  const { file, command, references, isStock, isInBody } = sourcing;
  const loadFirst = (candidates: readonly Reference[]): readonly ScriptFile[] =>
    candidates.reduce<readonly ScriptFile[]>(
      (found, reference) => (found.length > 0 ? found : script.load(reference, file)),
      NONE,
    );
  const near = loadFirst(references);
  if (isStock) return near.filter(({ text }) => !file.harness.libraries.stockText.test(text));
  if (near.length > 0 || !command || isInBody) return near;
  // After `echo a=b >vars.sh`, `. ./vars.sh` is not a file of that name elsewhere.
  if (references.some((each) => isSettingsFile(each) || writes(each.path, file))) return NONE;
  return loadFirst(references.map((reference) => ({ ...reference, isWide: true })));
}

const sourcingsIn = perFile((file): Sourcing[] => {
  const { implicit, stock, stockExtensions } = file.harness.libraries;
  const sourcings: Sourcing[] = [];
  const add = (command: Command | null, references: Reference[], isInBody = false): void => {
    const texts = command ? [textOf(command), ...references.map(({ path }) => path)] : [];
    const isStock = texts.some((text) => stock.test(text));
    sourcings.push({ file, command, references, isStock, isInBody, found: new Map() });
    if (isStock && stockExtensions) add(null, [{ path: stockExtensions, hasUnknownBase: true }]);
  };
  if (implicit && file.script.tests.length > 0) {
    add(null, [{ path: implicit, hasUnknownBase: true }]);
  }
  for (const command of file.script.sourcings) {
    for (const references of referencesOf(command, file)) add(command, references);
  }
  // A body runs in a scratch directory, so what lies there is the test's own.
  const isOutside = (each: Reference): boolean =>
    each.hasUnknownBase || each.path.startsWith('../');
  for (const command of sourcingsInBodies(file)) {
    add(command, referencesOf(command, file).flat().filter(isOutside), true);
  }
  return sourcings;
});

export function isSettingsFile({ path }: Reference): boolean {
  return SETTINGS_FILE.test(path);
}

function mayBeAbsent(reference: Reference): boolean {
  return isSettingsFile(reference) || /(?:^|\/)\*[^/]*$/.test(reference.path);
}

/** Whether a plain script cannot stand alone, and a script that sources it passes `test`. */
export function hasRunner(file: ScriptFile, test?: (runner: ScriptFile) => boolean): boolean {
  return !standsAlone(file) && file.someRunner(test ?? Boolean);
}

export function standsAlone(file: ScriptFile): boolean {
  return hasInterpreter(file) && doesAnything(file.script.list);
}

export function hasInterpreter({ text }: ScriptFile): boolean {
  return /^\ufeff?#!/.test(text);
}

export function hasHelperName(file: { path: string }): boolean {
  return hasLibraryName(file) || HELPER_NAME.test(file.path);
}

export function hasLibraryName({ path }: { path: string }): boolean {
  return /(?:^|[/\\-])lib[^/\\]*$/.test(path);
}
