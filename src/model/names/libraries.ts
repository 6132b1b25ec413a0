import type { Harness } from '../../harness/harness';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { doesAnything } from '../../parser/inline-tests';
import type { Command, SimpleCommand } from '../../parser/tree';
import { addTo } from '../../support/multimap';
import { perFile, type Reference, type ScriptFile } from '../script-file';
import { writes } from './mentions';
import { referencesOf } from './references';
import { sourcingsInBodies } from './test-code';

export interface SourceClosure {
  /** The script first, then all that it sources, directly or not. */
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
  readonly command: SimpleCommand;
  /** None if only running the script would tell. */
  readonly references: readonly Reference[];
  /** The script's own command that leads there; null if the harness reads that file by itself. */
  readonly via: SimpleCommand | null;
}

/** One command's library, as the paths that it may have; none if only running the script would tell. */
interface Sourcing {
  readonly file: ScriptFile;
  readonly references: readonly Reference[];
  /** Null for a file that the harness reads by itself, if it is there. */
  readonly command: SimpleCommand | null;
  readonly isStock: boolean;
  readonly isInBody: boolean;
  /** By the directory of the script, for all of which it is the same. */
  readonly found: Map<string, readonly ScriptFile[]>;
}

/** Builds write files such as GIT-BUILD-OPTIONS, and systems have their own. They hold settings and no functions. */
const SETTINGS_FILE = /(?:^|\/)[A-Z][A-Z_-]*$|^\/etc\/|\.(?:env|config)$/;
const HELPER_NAME =
  /(?:\b|_|test)(?:common|helpers?|func(?:tion)?s?|utils?|setup|env|init|defs|cfg|inc|k?shlib)(?![a-z])[^/\\]*$/;

export const sourceClosure = perFile((script: ScriptFile): SourceClosure =>
  closureBefore(script, Infinity),
);

/**
 * Reading a harness takes longer than checking a script. While no rule has needed it, what it lacks
 * in turn has cost nothing, and it is enough that the script's own libraries are there.
 */
export function mayLackLibrary(script: ScriptFile): boolean {
  return (
    sourceClosure.isKnown(script) ||
    script.script.sourcings.some((command) =>
      referencesOf(command, script).some((references) => !references.some(script.finds)),
    )
  );
}

/** Whether something that the script has sourced by `offset` may define a function. */
export function mayDefineBefore(name: string, offset: number, script: ScriptFile): boolean {
  const { files, isComplete } = closureBefore(script, offset);
  return !isComplete || files.some((file) => functionNames(file).has(name));
}

function closureBefore(script: ScriptFile, offset: number): SourceClosure {
  const files = new Map([[script.path, script]]);
  const gaps: Gap[] = [];
  const ways = new Map<ScriptFile, Gap['via']>();
  const followedInBodies = new Set<Command>();
  let lacksStock = false;
  for (const file of files.values()) {
    for (const sourcing of sourcingsIn(file)) {
      const { references, command, isStock, isInBody } = sourcing;
      if (file === script && command && (isInBody ? offset < Infinity : command.start > offset)) {
        break;
      }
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

/** What a sourcing command in `file` loads for `script`. */
export function librariesOf(
  command: SimpleCommand,
  file: ScriptFile,
  script: ScriptFile,
): readonly ScriptFile[] {
  return (sourcingsByCommand(file).get(command) ?? []).flatMap((each) =>
    librariesFor(each, script),
  );
}

const sourcingsByCommand = perFile((file: ScriptFile) => {
  const byCommand = new Map<SimpleCommand | null, Sourcing[]>();
  for (const sourcing of sourcingsIn(file)) addTo(byCommand, sourcing.command, sourcing);
  return byCommand;
});

function librariesFor(sourcing: Sourcing, script: ScriptFile): readonly ScriptFile[] {
  const directory = directoryOf(script);
  const libraries = sourcing.found.get(directory) ?? find(sourcing, script);
  sourcing.found.set(directory, libraries);
  return libraries;
}

const directoryOf = perFile(({ path }: ScriptFile) => path.replace(/[^/\\]*$/, ''));

function find(sourcing: Sourcing, script: ScriptFile): readonly ScriptFile[] {
  const { file, command, references, isStock } = sourcing;
  const near = loadFirst(references, file, script);
  if (isStock) {
    const { stockText } = file.settings.harness.libraries;
    return near.filter(({ lines }) => !stockText.test(lines.text));
  }
  if (near.length > 0 || !command || sourcing.isInBody) return near;
  if (references.some((reference) => isMadeOnTheSpot(reference, file))) return NONE;
  const wide = references.map((reference) => ({ ...reference, isWide: true }));
  return loadFirst(wide, file, script);
}

/** After `echo a=b >vars.sh`, `. ./vars.sh` is not a file of that name elsewhere. */
function isMadeOnTheSpot(reference: Reference, file: ScriptFile): boolean {
  return isSettingsFile(reference) || writes(reference.path, file);
}

function loadFirst(
  references: readonly Reference[],
  from: ScriptFile,
  script: ScriptFile,
): readonly ScriptFile[] {
  for (const reference of references) {
    const libraries = script.load(reference, from);
    if (libraries.length > 0) return libraries;
  }
  return NONE;
}

/** Whether other scripts source a file, and so run code before and after it. */
export const isIncluded = perFile((file: ScriptFile): boolean => {
  const { isolatesTests, testForm, done } = file.settings.harness;
  if (isolatesTests) return file.script.tests.length === 0;
  if (testForm === 'inline') return file.script.tests.length === 0 || hasRunner(file);
  if (done && hasLibraryName(file) && !file.lines.text.includes(done)) return true;
  return isFragment(file) && file.hasIncluder();
});

/** Whether a plain script cannot stand alone, and a script that sources it passes `test`. */
export function hasRunner(
  file: ScriptFile,
  test: (runner: ScriptFile) => boolean = () => true,
): boolean {
  return !standsAlone(file) && file.someRunner(test);
}

export function standsAlone(file: ScriptFile): boolean {
  return hasInterpreter(file) && doesAnything(file.script.list);
}

export function hasInterpreter({ lines }: ScriptFile): boolean {
  return /^\ufeff?#!/.test(lines.text);
}

export function hasHelperName(file: { path: string }): boolean {
  return hasLibraryName(file) || HELPER_NAME.test(file.path);
}

export function hasLibraryName({ path }: { path: string }): boolean {
  return /(?:^|[/\\-])lib[^/\\]*$/.test(path);
}

/** Whether a file counts on another to source it: it has no `#!`, and loads no harness. */
export function isFragment(file: ScriptFile): boolean {
  const main = file.settings.harness.mainTestFunction ?? '';
  if (hasInterpreter(file)) return false;
  return sourceClosure(file).files.length === 1 || !isFunctionName(main, file);
}

export function isFunctionName(name: string, script: ScriptFile): boolean {
  return (
    functionNames(script).has(name) ||
    sourceClosure(script).files.some((file) => functionNames(file).has(name))
  );
}

/** Of the functions defined outside test bodies. */
export const functionNames = perFile(
  ({ script }: ScriptFile) => new Set(script.functions.map(({ functionName: name }) => name)),
);

export function isSourcing(command: Command, { loaders }: Harness): boolean {
  return command.type === 'simple' && loaders.has(command.name);
}

export function isSettingsFile({ path }: Reference): boolean {
  return SETTINGS_FILE.test(path);
}

function mayBeAbsent(reference: Reference): boolean {
  return isSettingsFile(reference) || /(?:^|\/)\*[^/]*$/.test(reference.path);
}

const sourcingsIn = perFile((file: ScriptFile): Sourcing[] => {
  const { script, settings } = file;
  const { implicit, stock, stockExtensions } = settings.harness.libraries;
  const sourcings: Sourcing[] = [];
  const add = (command: SimpleCommand | null, references: Reference[], isInBody = false): void => {
    const isStock =
      command !== null &&
      [textOf(command), ...references.map(({ path }) => path)].some((each) => stock.test(each));
    sourcings.push({ file, command, references, isStock, isInBody, found: new Map() });
    if (isStock) addOptional(stockExtensions);
  };
  const addOptional = (path: string): void => {
    if (path !== '') add(null, [{ path, hasUnknownBase: true }]);
  };
  if (script.tests.length > 0) addOptional(implicit);
  for (const command of script.sourcings) {
    for (const references of referencesOf(command, file)) add(command, references);
  }
  for (const command of sourcingsInBodies(file)) {
    // A body runs in a scratch directory, so what lies there is the test's own.
    const references = referencesOf(command, file)
      .flat()
      .filter(({ path, hasUnknownBase }) => hasUnknownBase || path.startsWith('../'));
    add(command, references, true);
  }
  return sourcings;
});
