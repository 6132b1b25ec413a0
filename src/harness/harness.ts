export type FrameworkName = 'sharness' | 'bats';

/** What a test framework's words mean. The parser and the rules ask, and list no names themselves. */
export interface Harness {
  readonly name: FrameworkName;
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
