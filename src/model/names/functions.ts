// The functions that a script can call, wherever they are defined.
import type { Harness } from '../../harness/harness';
import { commandsIn } from '../../parser/traverse';
import type { Command, FunctionDefinition } from '../../parser/tree';
import { memoize } from '../../support/memoize';
import { perFile, type ScriptFile, type Settings } from '../script-file';
import { invokedNames } from '../commands/invoked-names';
import { evaluatedCode } from '../order/evaluated-code';
import { sourceClosure } from './libraries';

export interface Callee {
  readonly definition: FunctionDefinition;
  readonly file: ScriptFile;
}

/** The script's own definition, or else a library's. */
export function findFunction(name: string, script: ScriptFile): Callee | undefined {
  const own = functionsByName(script).get(name);
  if (own) return own;
  for (const file of sourceClosure(script).files) {
    const callee = functionsByName(file).get(name);
    if (callee) return callee;
  }
}

/** The function, and all that it calls in turn, up to those that `isKnown` needs no look at. */
export function reachableFrom(
  name: string,
  script: ScriptFile,
  isKnown: (name: string) => boolean,
): FunctionDefinition[] {
  const definitions: FunctionDefinition[] = [];
  const names = new Set([name]);
  // A set's iterator also yields what is added on the way.
  for (const next of names) {
    const definition = isKnown(next) ? undefined : findFunction(next, script)?.definition;
    if (!definition) continue;
    definitions.push(definition);
    for (const called of namesCalledBy(definition, script.settings.harness)) names.add(called);
  }
  return definitions;
}

/** The same functions, as far as they are new, each after those that it calls. Takes no stack. */
export function calleesFirst(
  name: string,
  script: ScriptFile,
  isNew: (name: string) => boolean,
): FunctionDefinition[] {
  const ordered: FunctionDefinition[] = [];
  const seen = new Set<string>();
  const pending: (string | FunctionDefinition)[] = [name];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next !== 'string') ordered.push(next);
    else if (!seen.has(next) && isNew(next)) {
      seen.add(next);
      const definition = findFunction(next, script)?.definition;
      if (!definition) continue;
      pending.push(definition);
      for (const called of namesCalledBy(definition, script.settings.harness)) pending.push(called);
    }
  }
  return ordered;
}

export const commandsOf = memoize(({ body }: FunctionDefinition) => commandsIn(body.statements));

/** Also behind a wrapper, and in an `eval` of plain text. */
export const namesCalledBy = memoize(
  (definition: FunctionDefinition, harness: Harness): ReadonlySet<string> => {
    const namesIn = (command: Command): string[] => {
      if (command.type !== 'simple') return [];
      const code = command.name === 'eval' ? evaluatedCode(command) : null;
      return code ? commandsIn(code.statements).flatMap(namesIn) : invokedNames(command, harness);
    };
    return new Set(commandsOf(definition).flatMap(namesIn));
  },
);

const functionsByName = perFile(
  (file: ScriptFile) =>
    new Map(
      file.script.functions.map((definition): [string, Callee] => [
        definition.name,
        { definition, file },
      ]),
    ),
);

export function textOfFunction({ body, start, end }: FunctionDefinition): string {
  return body.source.text.slice(start, end);
}

/** What the names of commands stand for in some code. It shows nothing else of a script, as scripts may share it. */
export class Functions {
  private readonly byName = new Map<string, Callee>();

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

  find(name: string): Callee | undefined {
    return this.byName.get(name) ?? this.shared?.find(name);
  }

  /** The functions that a call of `name` depends on. What is worked out for them holds for all who share them. */
  behind(name: string): Functions {
    return this.byName.has(name) ? this : (this.shared ?? this);
  }
}

export const functionsOf = perFile((script: ScriptFile): Functions => {
  const { files } = sourceClosure(script);
  const libraries = files.slice(1);
  const isCalledBack = ({ name }: FunctionDefinition): boolean =>
    libraries.some((library) => namesCalledIn(library).has(name));
  if (libraries.length === 0 || script.script.functions.some(isCalledBack)) {
    return new Functions(script.settings, files);
  }
  const set = libraries.reduce((shorter, next) => longerSets(shorter, next), NO_LIBRARIES);
  set.functions ??= new Functions(script.settings, libraries);
  return new Functions(script.settings, [script], set.functions);
});

/** One object for each list of libraries. A library that is edited is a new file, and gives a new list. */
interface LibrarySet {
  functions?: Functions;
}

const NO_LIBRARIES: LibrarySet = {};
const longerSets = (shorter: LibrarySet, next: ScriptFile): LibrarySet =>
  setsEndingIn(next)(shorter);
const setsEndingIn = perFile(() => memoize((): LibrarySet => ({})));

/**
 * Like `perFile`, for a cache of answers about the functions of a script's libraries. Scripts that have
 * the same libraries share one, unless they define a function that those call.
 */
export function perLibrarySet<Cache>(create: () => Cache): (script: ScriptFile) => Cache {
  const cachesOf = perFile(() => new Map<string, Cache>());
  return perFile((script: ScriptFile): Cache => {
    const { files, gaps } = sourceClosure(script);
    const libraries = files.slice(1);
    const isCalledBack = ({ name }: FunctionDefinition): boolean =>
      libraries.some((library) => namesCalledIn(library).has(name));
    if (
      libraries.length === 0 ||
      gaps.some(({ file }) => file === script) ||
      script.script.functions.some(isCalledBack)
    ) {
      return create();
    }
    const caches = cachesOf(libraries[0]);
    const key = libraries.map(({ path }) => path).join('\0');
    if (!caches.has(key)) caches.set(key, create());
    return caches.get(key) as Cache;
  });
}

const namesCalledIn = perFile(
  ({ script, settings }: ScriptFile) =>
    new Set(script.functions.flatMap((each) => [...namesCalledBy(each, settings.harness)])),
);
