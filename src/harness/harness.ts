import type { RUN } from './run';

/** The functions that a harness calls by itself, where they are defined; '' for none. */
export interface Hooks {
  /** In a process of its own, of which only what is exported lives on. */
  readonly beforeFile: string;
  readonly beforeEach: string;
  readonly afterEach: string;
  /** All those that run before tests, and whose failure is that of the tests. */
  readonly setUp: readonly string[];
}

/** A variable of the environment that lists directories. */
export interface SearchPath {
  readonly variable: string;
  readonly byDefault: string;
}

export interface LibraryWords {
  /** The endings that a loader's argument may leave out, in the order tried. */
  readonly endings: ReadonlyMap<string, readonly string[]>;
  /** For the loaders that have one. */
  readonly searchPaths: ReadonlyMap<string, SearchPath>;
  /** The file that the harness reads by itself, beside or above the tests; '' for none. */
  readonly implicit: string;
  /** The paths of the libraries that are known without being found. */
  readonly stock: RegExp;
  /** What shows one that is found to be such a library, which then need not be read. */
  readonly stockText: RegExp;
  /** The files that they read by themselves; '' for none. */
  readonly stockExtensions: string;
  /** The functions that they define. */
  readonly stockFunction: RegExp;
}

/**
 * How a framework runs its tests, and what its words mean. The parser, the model and the rules
 * ask that, and never which framework they have.
 */
export interface Harness {
  /** For the manual. */
  readonly name: string;
  /** A test's body is a string that the harness evaluates, a function, or the script's own code. */
  readonly testForm: 'quoted' | 'function' | 'inline';
  /** Whether tests run under `set -e`. */
  readonly hasErrexit: boolean;
  /** Whether each test is a process of its own. */
  readonly isolatesTests: boolean;
  /** The command that keeps another's status and output in variables; null for none, as in the next five. */
  readonly run: typeof RUN | null;
  /** Declares a test, and is defined by every version of the harness. */
  readonly mainTestFunction: string | null;
  /** Ends a script. */
  readonly done: string | null;
  /** Ends a test without a verdict. */
  readonly skip: string | null;
  /** Declares a test that is not meant to reach its end. */
  readonly expectsFailure: string | null;
  /** Keeps code to run when the script ends. */
  readonly atExit: string | null;
  readonly hooks: Hooks;
  readonly libraries: LibraryWords;
  /** Commands that read a library. */
  readonly loaders: ReadonlySet<string>;
  /** They exist for their verdict on another command's status. With the operands before that command. */
  readonly statusChecks: ReadonlyMap<string, number>;
  /** An option of those, as opposed to the start of the command. */
  readonly ownOption: RegExp;
  /** Commands that run the rest of their arguments as a command. */
  readonly wrappers: ReadonlySet<string>;
  /** Names that are checks wherever they stand, and never mere text or a file. */
  readonly checkName: RegExp;
  /** Commands that take the arguments of `grep`. */
  readonly greps: readonly string[];
  /** Commands that compare two files. */
  readonly comparisons: ReadonlySet<string>;
  /** Commands that compare two strings. */
  readonly equalities: readonly string[];
  /** Commands that judge the files that they are given, and change none. */
  readonly fileChecks: ReadonlySet<string>;
  /** Commands that print made-up text, and so test nothing. */
  readonly generators: ReadonlySet<string>;
  /** Variables that the framework sets, known without reading it. */
  readonly variables: RegExp;
  /** Commands that only answer a question, and check nothing. */
  readonly questions: readonly string[];
  /** Commands that only print, and succeed. */
  readonly printers: readonly string[];
  /** Commands that set things up, and that nobody expects to fail. */
  readonly housekeeping: ReadonlySet<string>;
  /** Commands that keep code to run later, with the first argument that is code. */
  readonly deferring: ReadonlyMap<string, number>;
  /** Commands whose arguments are text or code, in which a `|` is at home. */
  readonly takesText: readonly string[];
}

export function hasQuotedBodies({ testForm }: Harness): boolean {
  return testForm === 'quoted';
}

/** Whether its scripts are plain ones, which are their own test. */
export function isPlain({ testForm }: Harness): boolean {
  return testForm === 'inline';
}
