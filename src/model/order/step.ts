import type { Source, Span } from '../../lexer/source';
import type { Test } from '../../parser/test-calls';
import type { Command, Link, Word } from '../../parser/tree';

/** One command as it comes to run. A function that is called twice gives each of its steps twice. */
export interface Step {
  /** Its place in the running order. */
  readonly index: number;
  /** A compound command stands only for its own words and redirections. */
  readonly command: Command;
  /** Of the command that does the work, behind any wrapper; '' if there is none, or it is computed. */
  readonly name: string;
  readonly link: Link;
  /** What the offsets of the command and the link are into. */
  readonly source: Source;
  /** The command's words that expand something. */
  readonly expanding: readonly Word[];
  /** From the script's own directory; see paths.ts. */
  readonly directory: string;
  readonly region: Region;
}

export type RegionKind =
  | 'script'
  | 'test'
  | 'call'
  | 'condition'
  /** Code that may or may not run. */
  | 'branch'
  | 'loop'
  | 'subshell'
  | 'background'
  /** A compound command whose output goes to a file. */
  | 'redirected'
  /** Bats's `setup_file`, a process of which only what is exported lives on. */
  | 'fixture';

/** Past every step, and still a small integer, which V8 stores as it is. */
export const OPEN_END = 2 ** 30 - 1;

/** A run of steps, from `start` up to `end`. */
export class Region {
  end = OPEN_END;
  /** For a branch of an `if` that has an `else`: all of them, one of which must run. */
  alternatives: readonly Region[] | null = null;
  /** For the branch around a test that has prerequisites, and runs whenever they are met. */
  prerequisites: readonly string[] | null = null;
  /** Whether this is in a `$( )` or its kin. */
  isSubstitution: boolean;
  readonly test: Test | null;
  /** The step that called the function that this is in, if that was within the same test. */
  readonly caller: Step | null;

  constructor(
    readonly kind: RegionKind,
    readonly parent: Region | null,
    readonly start: number,
    test: Test | null = null,
    caller: Step | null = null,
  ) {
    this.isSubstitution = parent?.isSubstitution ?? false;
    this.test = test ?? parent?.test ?? null;
    this.caller = caller ?? (test ? null : (parent?.caller ?? null));
  }

  contains({ index }: Step): boolean {
    return this.start <= index && index < this.end;
  }

  /** This region or the closest around it that is of one of the kinds. */
  closest(kind: RegionKind, other?: RegionKind, third?: RegionKind): Region | null {
    if (this.kind === kind || this.kind === other || this.kind === third) return this;
    return this.parent && this.parent.closest(kind, other, third);
  }

  /** The widest loop that this region is in, without leaving `limit`. */
  outermostLoop(limit: Region | null = null): Region | null {
    if (this === limit) return null;
    return this.parent?.outermostLoop(limit) ?? (this.kind === 'loop' ? this : null);
  }

  /** Whether the region is sure to be entered, given that `step` runs. */
  comesWith(step: Step): boolean {
    if (this.contains(step)) return true;
    const met = step.region.closest('test')?.parent?.prerequisites;
    if (!met || !this.prerequisites?.every((each) => met.includes(each))) return false;
    return this.parent?.closest('branch', 'loop')?.comesWith(step) ?? true;
  }

  /** This region and all those around it, innermost first. */
  outwards(): Region[] {
    return [this, ...(this.parent?.outwards() ?? [])];
  }
}

/** Whether `step` is sure to run, given that `other` does. */
export function runsWith(step: Step, other: Step): boolean {
  return step.region.closest('branch', 'loop')?.comesWith(other) ?? true;
}

/** Whether the two run in one shell, or `other` in a subshell of it. */
export function sharesShellWith(step: Step, other: Step): boolean {
  return step.region.closest('subshell', 'background', 'fixture')?.contains(other) ?? true;
}

/** Where a step stands; for a compound command, its first word. */
export function spanOf({ command }: Step): Span {
  if (command.type === 'simple') return command;
  return 'words' in command && command.words.length > 0
    ? command.words[0]
    : command.redirects[0].target;
}
