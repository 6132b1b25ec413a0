import { readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { extname, isAbsolute, join } from 'node:path';
import { BATS_WORDS } from '../harness/bats';
import { PLAIN_WORDS } from '../harness/plain';
import { describeError } from '../support/errors';
import { portablePath } from '../support/portable-path';
import { expandGlob, isAbsence } from './glob';
import { firstLineIfReadable } from './read';
import { isStockCopy } from './stock-copies';

export const STANDARD_INPUT = '-';

export const SCRIPT_NAME = /\.(?:sh|t|bats)$/;
/** Such a file is a script if its `#!` line names Bats or a shell. */
const UNTELLING_NAME = /^[^.]+$|\.(?:bash|[adk]sh|dash|tests?|tap|sh\.in)$/;
const SKIPPED_DIRECTORY = /^(?:\.git|node_modules|trash directory\..*)$/s;

export interface FoundScript {
  readonly path: string;
  /** 0 unless it is a regular file. */
  readonly size: number;
  /** A FIFO or a device: it can be read only once, and not replaced. */
  readonly isSpecial: boolean;
  /** What a search turns up may well be something else, such as a fixture or a Perl `.t`.
   * One that only its `#!` line has given away counts only if it is a plain test script. */
  readonly foundBy: 'name' | 'glob' | 'directory' | 'interpreter';
}

export function isNamed({ foundBy }: FoundScript): boolean {
  return foundBy === 'name' || foundBy === 'glob';
}

/** What the settings for a path say of it. */
export interface PathSettings {
  readonly isIgnored: (path: string) => boolean;
  /** By the `scripts` setting. */
  readonly isListed: (path: string) => boolean;
  readonly mayBePlain: (path: string) => boolean;
}

/** Turns arguments into scripts: in their order, and each file once. */
export class ScriptFinder {
  readonly scripts: FoundScript[] = [];
  readonly errors: string[] = [];
  /** The index of each file in `scripts`. */
  private readonly seen = new Map<string | number, number>();
  private firstDevice: number | undefined;
  private matches = 0;

  constructor(private readonly settings: PathSettings) {}

  /** `base` is the directory of the settings that name `argument`, if they do. */
  add(argument: string, base?: string): void {
    if (argument === STANDARD_INPUT && base === undefined) {
      return this.keep(argument, { path: argument, size: 0, isSpecial: false, foundBy: 'name' });
    }
    const path = base === undefined ? argument : shownPath(argument, base);
    const { matches } = this;
    const errors = this.errors.length;
    try {
      const stats = statSync(path);
      if (stats.isDirectory()) this.addDirectory(path);
      else this.addFile(path, stats, 'name');
    } catch (error) {
      if (/[*?[{(]/.test(argument)) this.addGlob(argument, base);
      else this.errors.push(`${path}: ${describeError(error)}`);
    }
    if (this.matches === matches && this.errors.length === errors) {
      this.errors.push(`${path}: no scripts match`);
    }
  }

  private addGlob(pattern: string, base: string | undefined): void {
    const shown = (path: string): string => (base === undefined ? path : shownPath(path, base));
    const matches = expandGlob(pattern, base, (path, error) =>
      this.noteUnreadable(shown(path), error),
    );
    for (const path of matches.map(shown)) {
      const stats = this.statIfThere(path);
      if (stats?.isDirectory()) this.addDirectory(path);
      else if (stats?.isFile()) this.addFile(path, stats, 'glob');
    }
  }

  /** Follows symlinks to files but not to directories, so that no loop can form. */
  private addDirectory(directory: string, isArgument = true): void {
    try {
      const entries = readdirSync(directory, { withFileTypes: true });
      if (!isArgument && isStockCopy(directory, entries)) return;
      for (const entry of entries.sort((left, right) => (left.name < right.name ? -1 : 1))) {
        if (entry.isDirectory()) {
          if (!SKIPPED_DIRECTORY.test(entry.name)) {
            this.addDirectory(join(directory, entry.name), false);
          }
        } else if (SCRIPT_NAME.test(entry.name)) {
          const path = join(directory, entry.name);
          const stats = this.statIfThere(path, entry.isFile());
          if (stats?.isFile()) this.addFile(path, stats, 'directory');
        } else if (entry.isFile()) {
          const path = join(directory, entry.name);
          if (UNTELLING_NAME.test(entry.name) || this.settings.isListed(path)) {
            this.addIfScript(path);
          }
        }
      }
    } catch (error) {
      this.noteUnreadable(directory, error);
    }
  }

  private addIfScript(path: string): void {
    const line = firstLineIfReadable(path);
    if (BATS_WORDS.interpreter.test(line)) this.addFile(path, statSync(path), 'directory');
    else if (
      (isForShell(path, line) || this.isListedAndBare(path, line)) &&
      this.settings.mayBePlain(path)
    ) {
      this.addFile(path, statSync(path), 'interpreter');
    }
  }

  /** With no `#!` and no ending, only the settings can tell a script from data. */
  private isListedAndBare(path: string, firstLine: string): boolean {
    return !firstLine.startsWith('#!') && extname(path) === '' && this.settings.isListed(path);
  }

  private statIfThere(path: string, isListedAsFile = false): Stats | null {
    try {
      return statSync(path);
    } catch (error) {
      if (!isAbsence(error)) this.noteUnreadable(path, error);
      else if (isListedAsFile) this.errors.push(`${path}: cannot be read under this name`);
      return null;
    }
  }

  private noteUnreadable(path: string, error: unknown): void {
    if (!this.settings.isIgnored(path)) this.errors.push(`${path}: ${describeError(error)}`);
  }

  private addFile(path: string, stats: Stats, foundBy: FoundScript['foundBy']): void {
    const isFile = stats.isFile();
    const { dev, ino, nlink } = stats;
    // Hard links are files of their own, and some file systems have no inode numbers to speak of.
    const hasOneName = nlink <= 1 && ino > 0 && Number.isSafeInteger(ino);
    this.firstDevice ??= dev;
    const inode = dev === this.firstDevice ? ino : `${dev}:${ino}`;
    const identity = hasOneName || !isFile ? inode : realpathSync.native(path);
    this.keep(identity, { path, size: isFile ? stats.size : 0, isSpecial: !isFile, foundBy });
  }

  private keep(identity: string | number, script: FoundScript): void {
    this.matches++;
    const index = this.seen.get(identity);
    if (index === undefined) this.seen.set(identity, this.scripts.push(script) - 1);
    else if (isNamed(script) && !isNamed(this.scripts[index])) {
      this.scripts[index] = { ...this.scripts[index], foundBy: script.foundBy };
    }
  }
}

export function isForShell(path: string, firstLine: string): boolean {
  return firstLine.startsWith('#!')
    ? PLAIN_WORDS.interpreter.test(firstLine)
    : path.endsWith('.bash');
}

function shownPath(path: string, base: string): string {
  return isAbsolute(path) ? path : portablePath(join(base, path)) || '.';
}
