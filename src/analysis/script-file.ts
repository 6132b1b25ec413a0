import type { Harness } from '../harness/harness';
import type { Lines } from '../lexer/lines';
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
}

/** A script being checked, or a library that it sources. */
export interface ScriptFile {
  readonly path: string;
  readonly lines: Lines;
  readonly script: Script;
  readonly settings: Settings;
  /** The libraries that `reference`, found in `from`, stands for; none if it cannot be followed. */
  readonly load: (reference: Reference, from: ScriptFile) => readonly ScriptFile[];
  /** The scripts beside it that source it. */
  readonly loadIncluders: () => readonly ScriptFile[];
}

/** The argument of `.` or `source`, as far as it can be known without running anything. */
export interface Reference {
  /** May have a `*` in its last part. */
  readonly path: string;
  /** Whether an expansion such as `$TEST_DIRECTORY` stands before `path`. */
  readonly hasUnknownBase: boolean;
}
