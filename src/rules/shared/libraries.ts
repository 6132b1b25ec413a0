import { Char } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import { unquotedCodes, unquotedText } from '../../lexer/unquote';
import { commandsIn } from '../../parser/traverse';
import type { Command, Word } from '../../parser/tree';
import { argumentsOf, variableOf } from '../../parser/words';
import type { Reference, ScriptFile } from '../rule';
import { memoize } from './memoize';

export interface SourceClosure {
  /** The script first, then all that it sources, directly or not. */
  readonly files: readonly ScriptFile[];
  /** False if something that is sourced could not be found. */
  readonly isComplete: boolean;
}

/** Builds write files such as GIT-BUILD-OPTIONS, which hold settings and no functions. */
const GENERATED_SETTINGS = /(?:^|\/)[A-Z][A-Z_-]*$/;

export const sourceClosure = memoize((script: ScriptFile): SourceClosure => {
  const files = new Map([[script.path, script]]);
  let isComplete = true;
  for (const file of files.values()) {
    for (const reference of referencesIn(file)) {
      const libraries = reference ? script.load(reference, file) : [];
      if (libraries.length === 0 && !(reference && file !== script && mayBeAbsent(reference))) {
        isComplete = false;
      }
      for (const library of libraries) {
        if (!files.has(library.path)) files.set(library.path, library);
      }
    }
  }
  return { files: [...files.values()], isComplete };
});

export function isFunctionName(name: string, script: ScriptFile): boolean {
  return (
    functionNames(script).has(name) ||
    sourceClosure(script).files.some((file) => functionNames(file).has(name))
  );
}

/** Of the functions defined outside test bodies. */
export const functionNames = memoize(
  ({ script }: ScriptFile) => new Set(script.functions.map(({ name }) => name)),
);

export function isSourcing(command: Command): boolean {
  return command.type === 'simple' && (command.name === '.' || command.name === 'source');
}

function mayBeAbsent({ path }: Reference): boolean {
  return GENERATED_SETTINGS.test(path) || path.includes('*');
}

/** Null stands for a file whose name only running the script would tell. */
const referencesIn = memoize(({ script }: ScriptFile): (Reference | null)[] => {
  const references: (Reference | null)[] = [];
  const values = new Map<string, readonly Word[]>();
  for (const command of commandsIn(script.list.statements)) {
    // Sharness loads its extensions with `for file in "$dir"/*.sh; do . "$file"; done`.
    if (command.type === 'loop' && command.words.length > 1) {
      values.set(textOf(command.words[0]), command.words.slice(1));
    }
    const word =
      command.type === 'simple' && isSourcing(command) ? argumentsOf(command).at(0) : undefined;
    for (const value of word ? (values.get(variableOf(word) ?? '') ?? [word]) : []) {
      references.push(referenceOf(value));
    }
  }
  return references;
});

function referenceOf(word: Word): Reference | null {
  const literalStart = unquotedCodes(word).lastIndexOf(Char.Opaque) + 1;
  const path = unquotedText(word).slice(literalStart);
  if (literalStart === 0) return { path, hasUnknownBase: false };
  return path.startsWith('/') ? { path: path.slice(1), hasUnknownBase: true } : null;
}
