// What goes to a thread, and what comes back. It is all plain data.
import type { Changes } from '../files/changes';
import type { FoundScript, SkippedFile } from '../files/find';
import type { Layer } from '../lint/settings';
import type { BaselineEntry } from '../project/records';
import type { OldFinding } from '../project/old-findings';
import type { FileReport, MissingLibrary } from '../report/model';
import type { Questions } from './cache/questions';
import type { OldScript } from './past';

export interface Task {
  readonly action: 'lint' | 'fix' | 'diff';
  readonly showsAllTests: boolean;
  /** With `--since`. */
  readonly changes?: Changes;
  /** For the cache. */
  readonly recordsBasis?: boolean;
  /** Whether to save memory at some cost in time. */
  readonly isLarge?: boolean;
}

export interface Job extends FoundScript {
  /** The script itself, where it came from standard input. */
  readonly input: Uint8Array | null;
  /** Only standard input gets a job although it is ignored. */
  readonly isIgnored: boolean;
  readonly isCached: boolean | 'if it pays';
  readonly layers: readonly Layer[];
  readonly recorded: readonly BaselineEntry[];
  /** With `--since`, the script as it was, unless it is new. */
  readonly old?: OldScript | null;
}

export interface Outcome {
  /** Null if the script was not checked. */
  readonly report: FileReport | null;
  readonly tests: number;
  /** Only those with findings. */
  readonly libraries: readonly FileReport[];
  readonly missingLibraries?: readonly MissingLibrary[];
  /** With `--since`, what the script and its libraries had already. */
  readonly oldFindings?: readonly OldFinding[];
  readonly error?: string;
  readonly notice?: string;
  readonly repaired?: number;
  /** The rules of the findings that were repaired. */
  readonly repairedRules?: readonly string[];
  /** Bytes for stdout, as Latin-1: a patch, or the repaired standard input. */
  readonly output?: string;
  /** The rest of the outcome holds once this is saved. */
  readonly rewrite?: Rewrite;
  /** In a script that may have no tests, the functions that may be declaring some; one name a call. */
  readonly testLikeCalls?: readonly string[];
  /** If it was not checked as a test, and could have been one. */
  readonly skipped?: SkippedFile;
  /** Whether it is a library of tests that the run need not hold. */
  readonly hasCallers?: boolean;
  /** Only for an outcome that a plain check of the script would give too. */
  readonly basis?: Basis;
}

/** What an outcome follows from, besides the settings. */
export interface Basis {
  /** Of the script's bytes. */
  readonly digest: string;
  readonly questions: Questions;
}

/** A file's bytes, as Latin-1. */
export interface Rewrite {
  readonly before: string;
  readonly after: string;
  readonly ifUnsaved: Outcome;
}

export const NOT_CHECKED: Outcome = { report: null, tests: 0, libraries: [] };
