import type { Harness } from '../../harness/harness';
import { textOf, type Span } from '../../lexer/source';
import type { Test } from '../../parser/test-calls';
import type { Command, Link, Word } from '../../parser/tree';
import { innermostInvocation, type Invocation } from '../commands/invocation';
import type { ScriptFile } from '../script-file';

/** One command as it comes to run. A function that is called twice gives each of its steps twice. */
export class Step {
  /** Whether the steps of its function, or of its `eval`, come next. */
  isFollowed = false;

  constructor(
    /** Its place in the running order. */
    readonly index: number,
    /** A compound command stands only for its own words and redirections. */
    readonly command: Command,
    /** Of the command that does the work, behind any wrapper; '' if there is none, or it is computed. */
    readonly name: string,
    readonly link: Link,
    /** The command's words that expand something. */
    readonly expanding: readonly Word[],
    /** From the script's own directory; see paths.ts. */
    readonly directory: string,
    readonly region: Region,
  ) {}

  get file(): ScriptFile {
    return this.region.file;
  }

  get harness(): Harness {
    return this.region.file.harness;
  }

  get test(): Region | null {
    return this.region.test;
  }

  /** In a test, and not in a function that it calls. */
  get isInTestBody(): boolean {
    return this.region.test !== null && this.region.caller === null;
  }

  /** In a branch or a loop, and so it may not run. */
  get isOptional(): boolean {
    return this.isIn('branch', 'loop');
  }

  /** Whether the test is sure to have been skipped by then. */
  get isSkipped(): boolean {
    return this.region.outwards().some(({ skippedFrom }) => skippedFrom <= this.index);
  }

  /** The command that does the work, with its options. */
  get invocation(): Invocation {
    return innermostInvocation(this.command, this.harness);
  }

  get text(): string {
    return textOf(this.command);
  }

  /** Where it stands; for a compound command, its first word. */
  get span(): Span {
    const { command } = this;
    if (command.type === 'simple') return command;
    return command.words.at(0) ?? command.redirects[0].target;
  }

  isIn(kind: RegionKind, other?: RegionKind): boolean {
    return this.region.closest(kind, other) !== null;
  }

  /** Whether it is sure to run, given that `other` does. */
  runsWith(other: Step): boolean {
    return this.region.closest('branch', 'loop')?.runsWith(other) ?? true;
  }

  /** Whether the two run in one shell, or `other` in a subshell of it. */
  sharesShellWith(other: Step): boolean {
    return this.region.closest('subshell', 'background', 'fixture')?.contains(other) ?? true;
  }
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
  /** The hook before a file's tests: a process of which only what is exported lives on. */
  | 'fixture';

/** Past every step, and still a small integer, which V8 stores as it is. */
export const OPEN_END = 2 ** 30 - 1;

/** A construct of the shell, as the steps from `start` up to `end`. */
export class Region {
  end = OPEN_END;
  skippedFrom = OPEN_END;
  /** For a branch of an `if` that has an `else`: all of them, one of which must run. */
  alternatives: readonly Region[] | null = null;
  /** For the branch around a test that has prerequisites, and runs whenever they are met. */
  prerequisites: readonly string[] | null = null;
  /** For a subshell: whether it ends a pipeline, which ksh and `lastpipe` run in the shell itself. */
  isLastStage = false;
  /** Whether this is in a `$( )` or its kin. */
  isSubstitution: boolean;
  /** For a test. */
  declaration: Test | null = null;
  readonly test: Region | null;
  /** The step that called the function that this is in, if that was within the same test. */
  caller: Step | null;

  constructor(
    readonly kind: RegionKind,
    readonly parent: Region | null,
    readonly start: number,
    readonly file: ScriptFile,
  ) {
    this.isSubstitution = parent?.isSubstitution ?? false;
    this.test = kind === 'test' ? this : (parent?.test ?? null);
    this.caller = kind === 'test' ? null : (parent?.caller ?? null);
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
  runsWith(step: Step): boolean {
    if (this.contains(step)) return true;
    const met = step.test?.parent?.prerequisites;
    if (!met || !this.prerequisites?.every((each) => met.includes(each))) return false;
    return this.parent?.closest('branch', 'loop')?.runsWith(step) ?? true;
  }

  /** This region and all those around it, innermost first. */
  outwards(): Region[] {
    const regions: Region[] = [this];
    for (let next = this.parent; next; next = next.parent) regions.push(next);
    return regions;
  }
}
