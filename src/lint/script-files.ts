import type { Reference, ScriptFile, Settings } from '../model/script-file';
import { LimitError } from '../lexer/limits';
import { Lines } from '../lexer/lines';
import { ScriptParser, type Script } from '../parser/script-parser';
import { memoize } from '../support/memoize';
import type { LibraryText, Neighbours } from './neighbours';

/** Parses a script for one harness, and the files around it as the analysis asks for them. */
export class ScriptFiles {
  private readonly parser: ScriptParser;

  constructor(
    private readonly settings: Settings,
    private readonly neighbours: Neighbours,
    /** Takes the place of the file of that path. */
    private readonly edited: LibraryText | null = null,
    private readonly trees = new WeakMap<LibraryText, Script>(),
  ) {
    const { harness, testFunctions, compat } = settings;
    this.parser = new ScriptParser({ harness, testFunctions, variableNames: !compat });
  }

  /** The same files but for one. They keep their trees, and lose all that was worked out from them. */
  with(edited: LibraryText): ScriptFiles {
    return new ScriptFiles(this.settings, this.neighbours, edited, this.trees);
  }

  parse({ path, text }: LibraryText, ascii?: Uint8Array): ScriptFile {
    return this.toFile(path, new Lines(text), this.parser.parse(text, ascii, path));
  }

  toFile(path: string, lines: Lines, script: Script): ScriptFile {
    const { settings, neighbours } = this;
    const resolve = (reference: Reference, fromPath: string): readonly LibraryText[] =>
      neighbours.resolve(withLibraryPath(reference, settings), fromPath, path);
    return {
      path,
      text: lines.text,
      lines,
      script,
      settings,
      harness: settings.harness,
      load: (reference, from) => this.libraries(resolve(reference, from.path)),
      finds: (reference) => resolve(reference, path).length > 0,
      isBuilt: (reference) => neighbours.isBuilt(reference, path),
      isSetByBuild: (variable) => neighbours.isSetByBuild(variable, path),
      loadIncluders: () => this.libraries(neighbours.scriptsThatSource(path)),
      hasIncluder: () => neighbours.hasIncluder(path),
      someRunner: (test) =>
        neighbours.runnersOf(path).some((each) => this.libraries([each]).some(test)),
      someCaller: (test) =>
        neighbours
          .withCallers(path, false)
          .slice(1)
          .some((each) => this.libraries([each]).some(test)),
      starts: () => neighbours.startsOf(path),
      hasExpectedOutput: () => neighbours.hasExpectedOutput(path),
      answers: [],
    };
  }

  libraries(texts: readonly LibraryText[]): ScriptFile[] {
    const { edited } = this;
    return texts.flatMap((each) => this.library(each.path === edited?.path ? edited : each));
  }

  private readonly library = memoize((library: LibraryText): ScriptFile[] => {
    try {
      const script =
        this.trees.get(library) ?? this.parser.parse(library.text, undefined, library.path);
      this.trees.set(library, script);
      return [this.toFile(library.path, new Lines(library.text), script)];
    } catch (error) {
      // A library past the limits is one that cannot be followed, and no fault of the script.
      if (error instanceof LimitError) return [];
      throw error;
    }
  });
}

function withLibraryPath(reference: Reference, { libraryPath }: Settings): Reference {
  return libraryPath.length > 0 ? { ...reference, libraryPath } : reference;
}
