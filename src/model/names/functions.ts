// The functions that a script can call, wherever they are defined.
import type { Harness } from '../../harness/harness';
import { commandsIn } from '../../parser/traverse';
import type { FunctionDefinition } from '../../parser/tree';
import { memoize } from '../../support/memoize';
import { perFile, type ScriptFile } from '../script-file';
import { invokedNames } from '../commands/invoked-names';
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

const namesCalledBy = memoize(
  (definition: FunctionDefinition, harness: Harness) =>
    new Set(
      commandsOf(definition).flatMap((each) =>
        each.type === 'simple' ? invokedNames(each, harness) : [],
      ),
    ),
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
