import type { Harness, SearchPath } from '../harness/harness';
import { shellNamedBy, type Shell } from '../lexer/dialect';
import type { Lines } from '../lexer/lines';
import { liftSpan, type Span } from '../lexer/source';
import type { Script } from '../parser/script-parser';

/** What the rules need to know of a project. */
export interface Settings {
  readonly rules: ReadonlySet<string>;
  readonly compat: boolean;
  readonly harness: Harness;
  readonly testFunctions: ReadonlySet<string>;
  readonly exitFunctions: ReadonlySet<string>;
  /** The commands under test. */
  readonly commands: ReadonlySet<string>;
  /** Whether `commands` is only the default, so that any program of the project's own may be under test. */
  readonly guessesCommands: boolean;
  /** More directories in which to look for libraries. */
  readonly libraryPath: readonly string[];
  /** When a script that declares no test is a plain test script. */
  readonly plain: 'never' | 'if no framework' | 'always';
  /** Whether a library is checked as the test scripts around it call it. */
  readonly asksCallers: boolean;
}

/** A script being checked, or a library that it sources. */
export interface ScriptFile {
  readonly path: string;
  readonly text: string;
  readonly lines: Lines;
  readonly script: Script;
  readonly settings: Settings;
  readonly harness: Harness;
  /** The libraries that `reference`, found in `from`, stands for; none if it cannot be followed. */
  readonly load: (reference: Reference, from: ScriptFile) => readonly ScriptFile[];
  /** Whether `load` would give any for a reference of its own. It parses nothing. */
  readonly finds: (reference: Reference) => boolean;
  /** Whether the build makes that file. */
  readonly isBuilt: (reference: Reference) => boolean;
  /** Whether the build may hand it that variable. */
  readonly isSetByBuild: (variable: string) => boolean;
  /** The scripts beside it that source it. */
  readonly loadIncluders: () => readonly ScriptFile[];
  readonly hasIncluder: () => boolean;
  /** Asks the scripts in or above its directory that may source it, outside any framework. Each is parsed only then. */
  readonly someRunner: (test: (runner: ScriptFile) => boolean) => boolean;
  /** The same for the scripts anywhere in its suite that may load it by name. This reads the suite. */
  readonly someCaller: (test: (caller: ScriptFile) => boolean) => boolean;
  /** How runners, build files and CI files start it. This reads its directory, so ask it last. */
  readonly starts: () => readonly Start[];
  /** Whether a file such as `a.out` holds what it should print. */
  readonly hasExpectedOutput: () => boolean;
  /** What `perFile` has worked out. */
  readonly answers: unknown[];
}

export interface Start {
  /** What stands between the shell and the script: none in `bash a.sh`. Null for `./a.sh`. */
  readonly options: readonly string[] | null;
  /** False for a computed name, which may stand for another script. */
  readonly isCertain: boolean;
}

/** The argument of `.` or `source`, as far as it can be known without running anything. */
export interface Reference {
  /** May have a `*` in its last part. */
  readonly path: string;
  /** Whether an expansion such as `$TEST_DIRECTORY` stands before `path`. */
  readonly hasUnknownBase: boolean;
  readonly searchPath?: SearchPath;
  readonly libraryPath?: readonly string[];
  /** Whether to look all over the project, and under the names that it may have before a build. */
  readonly isWide?: boolean;
}

let questions = 0;

/** Works an answer out once for a file. In a weak map, each script's trees would outlive it by a collection. */
export function perFile<Answer>(
  compute: (file: ScriptFile) => Answer,
): ((file: ScriptFile) => Answer) & { isKnown: (file: ScriptFile) => boolean } {
  const slot = questions++;
  const answer = (file: ScriptFile): Answer => {
    const known = file.answers[slot];
    return (known === undefined ? (file.answers[slot] = compute(file)) : known) as Answer;
  };
  answer.isKnown = (file: ScriptFile): boolean => file.answers[slot] !== undefined;
  return answer;
}

/** The same for a question about one thing in a file, such as a name. */
export function perFileAnd<Key, Answer>(
  compute: (key: Key, file: ScriptFile) => Answer,
): (key: Key, file: ScriptFile) => Answer {
  const answersOf = perFile(() => new Map<Key, Answer>());
  return (key, file) => {
    const answers = answersOf(file);
    if (!answers.has(key)) answers.set(key, compute(key, file));
    return answers.get(key) as Answer;
  };
}

/** The line of the file on which a span of any of its code starts. */
export function lineOf(span: Span, { lines }: ScriptFile): number {
  return lines.lineOf(liftSpan(span).start);
}

/** Which shell runs a script, as far as that changes what its code does. */
export const shellOf = perFile(({ text, path, harness }): Shell =>
  harness.testForm === 'function' ? 'bash' : shellNamedBy(text, path),
);
