// The functions that a script can call, wherever they are defined.
import { commandsIn } from '../../parser/traverse';
import type { Command, FunctionDefinition } from '../../parser/tree';
import { memoize } from '../../support/memoize';
import { perFile, perFileAnd, type ScriptFile, type Settings } from '../script-file';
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
export function calleesFrom(
  name: string,
  script: ScriptFile,
  isKnown: (name: string) => boolean,
): Callee[] {
  const callees: Callee[] = [];
  const names = new Set([name]);
  // A set's iterator also yields what is added on the way.
  for (const next of names) {
    const callee = isKnown(next) ? undefined : findFunction(next, script);
    if (!callee) continue;
    callees.push(callee);
    for (const called of namesCalledBy(callee.definition, callee.file)) names.add(called);
  }
  return callees;
}

export const commandsOf = memoize(({ body }: FunctionDefinition) => commandsIn(body.statements));

/** Also behind a wrapper, and in an `eval` of plain text. */
export const namesCalledBy = perFileAnd(
  ({ body }: FunctionDefinition, { settings: { harness } }: ScriptFile): ReadonlySet<string> => {
    const namesIn = (command: Command): string[] => {
      if (command.type !== 'simple') return [];
      const code = command.name === 'eval' ? evaluatedCode(command) : null;
      return code ? commandsIn(code.statements).flatMap(namesIn) : invokedNames(command, harness);
    };
    return new Set(commandsIn(body.statements).flatMap(namesIn));
  },
);

const functionsByName = perFile((file: ScriptFile): ReadonlyMap<string, Callee> => {
  return new Map(
    file.script.functions.map((each) => [each.functionName, { definition: each, file }]),
  );
});

export function textOfFunction({ body, start, end }: FunctionDefinition): string {
  return body.source.text.slice(start, end);
}

/** What the names of commands stand for in some code. It shows nothing else of a script, as scripts may share it. */
export class Functions {
  /** What `perFunction` has worked out. */
  readonly answers = new Map<object, Map<Callee, unknown>>();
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
  const isCalledBack = ({ functionName: name }: FunctionDefinition): boolean =>
    libraries.some((library) => namesCalledIn(library).has(name));
  if (libraries.length === 0 || script.script.functions.some(isCalledBack)) {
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
  (file: ScriptFile) =>
    new Set(file.script.functions.flatMap((each) => [...namesCalledBy(each, file)])),
);
