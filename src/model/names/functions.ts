// The functions that a script can call, wherever they are defined.
import { isPlain } from '../../harness/harness';
import { memoize } from '../../support/memoize';
import type { isHarnessCommand } from '../effects/program';
import { perFile, type ScriptFile, type Settings } from '../script-file';
import { functionsByName, summariesIn, type Summary } from '../summary';
import { hasInterpreter, hasLibraryName, hasRunner, sourceClosure } from './libraries';

/** The script's own definition, or else a library's. The libraries are read only for the latter. */
export function findFunction(name: string, script: ScriptFile): Summary | undefined {
  const definesIt = (file: ScriptFile): boolean => functionsByName(file).has(name);
  const file = definesIt(script) ? script : sourceClosure(script).files.find(definesIt);
  return file && functionsByName(file).get(name);
}

/** The function, and all that it calls in turn, up to those that `isKnown` needs no look at. */
export function calleesFrom(
  name: string,
  script: ScriptFile,
  isKnown?: typeof isHarnessCommand,
): Summary[] {
  const callees: Summary[] = [];
  const names = new Set([name]);
  // A set's iterator also yields what is added on the way.
  for (const next of names) {
    const callee = !isKnown?.(next, script) && findFunction(next, script);
    if (!callee) continue;
    callees.push(callee);
    for (const called of callee.calls) names.add(called);
  }
  return callees;
}

/** Whether other scripts source a file, and so run code before and after it. */
export const isIncluded = perFile((file): boolean => {
  const { harness, script, text } = file;
  if (harness.isolatesTests) return script.tests.length === 0;
  if (isPlain(harness)) return script.tests.length === 0 || hasRunner(file);
  if (hasLibraryName(file) && !text.includes(harness.done ?? '')) return true;
  return isFragment(file) && file.hasIncluder();
});

/** Whether a file counts on another to source it: it has no `#!`, and loads no harness. */
export function isFragment(file: ScriptFile): boolean {
  if (hasInterpreter(file)) return false;
  const main = file.harness.mainTestFunction ?? '';
  return sourceClosure(file).files.length === 1 || !findFunction(main, file);
}

/** What the names of commands stand for in some code. It shows nothing else of a script, as scripts may share it. */
export class Functions {
  /** What `perFunction` has worked out. */
  readonly answers = new Map<object, Map<Summary, unknown>>();
  private readonly byName = new Map<string, Summary>();

  constructor(
    readonly settings: Settings,
    files: readonly ScriptFile[],
    /** Those of the libraries, if they call none of these. */
    private readonly shared: Functions | null = null,
  ) {
    for (const file of files.toReversed()) {
      functionsByName(file).forEach((callee, name) => this.byName.set(name, callee));
    }
  }

  find(name: string): Summary | undefined {
    return this.byName.get(name) ?? this.shared?.find(name);
  }

  /** The functions that a call of `name` depends on. What is worked out for them holds for all who share them. */
  behind(name: string): Functions {
    return this.byName.has(name) ? this : (this.shared ?? this);
  }
}

export const functionsOf = perFile((script): Functions => {
  const { files } = sourceClosure(script);
  const libraries = files.slice(1);
  const isCalledBack = ({ name }: Summary): boolean =>
    libraries.some((library) => namesCalledIn(library).has(name));
  if (libraries.length === 0 || summariesIn(script).some(isCalledBack)) {
    return new Functions(script.settings, files);
  }
  const list = libraries.reduce((shorter, next) => extendedBy(next)(shorter), NO_LIBRARIES);
  list.functions ??= new Functions(script.settings, libraries);
  return new Functions(script.settings, [script], list.functions);
});

/** One object for each list of libraries. A library that is edited is a new file, and gives a new list. */
type LibraryList = { functions?: Functions };
const NO_LIBRARIES: LibraryList = {};
const extendedBy = perFile(() => memoize((): LibraryList => ({})));

const namesCalledIn = perFile(
  (file) => new Set(summariesIn(file).flatMap(({ calls }) => [...calls])),
);
