/** The settings that bear on one script. The names are those of `.chainlint.json`. */
export interface LintOptions {
  /** Rules to add to the default ones; `all` is every rule. */
  readonly enable?: readonly string[];
  readonly disable?: readonly string[];
  /** More functions that declare a test. */
  readonly testFunctions?: readonly string[];
  /** More functions that end the script with a failure. */
  readonly exitFunctions?: readonly string[];
  /** The commands under test, for `pipe` and `subst`. By default, any that is no standard tool. */
  readonly commands?: readonly string[];
  /** Stand in for Git's chainlint.pl. */
  readonly compat?: boolean;
  /**
   * For `lint()` alone: text that declares no sharness or Bats test is a plain test script, and
   * runs under `set -e` whether or not it says so.
   */
  readonly plain?: boolean;
}

/** Lines and columns count from 1, columns in UTF-16 units. The end is exclusive. */
export interface Range {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Finding extends Range {
  readonly rule: string;
  readonly message: string;
  /** The title of the test, or null outside a test. */
  readonly test: string | null;
  /** Whether `--fix` can repair it. */
  readonly fixable: boolean;
  /** The other end of the fault, where it has one in the same file. */
  readonly related?: Range & { readonly message: string };
}
