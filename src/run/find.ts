import { readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { describeError } from '../errors';
import { loadGlob } from '../lazy';
import { portablePath } from '../report/paths';

export const STANDARD_INPUT = '-';

const SCRIPT_NAME = /\.(?:sh|t)$/;
const SKIPPED_DIRECTORY = /^(?:\.git|node_modules|trash directory\..*)$/s;
const SKIPPED_BY_GLOBSTAR = ['**/.git/**', '**/node_modules/**', '**/trash directory.*/**'];

export interface FoundScript {
  readonly path: string;
  /** 0 unless it is a regular file. */
  readonly size: number;
  /** Turned up in a directory, so it may well be something else, such as a Perl `.t`. */
  readonly isGuess: boolean;
}

/** Turns arguments into scripts: in their order, and each file once. */
export class ScriptFinder {
  readonly scripts: FoundScript[] = [];
  readonly errors: string[] = [];
  private readonly seen = new Set<string | number>();
  private firstDevice: number | undefined;
  private matches = 0;

  /** `base` is the directory of the settings that name `argument`, if they do. */
  add(argument: string, base?: string): void {
    if (argument === STANDARD_INPUT && base === undefined) {
      return this.keep(argument, { path: argument, size: 0, isGuess: false });
    }
    const path = base === undefined ? argument : shownPath(argument, base);
    const { matches } = this;
    const errors = this.errors.length;
    try {
      const stats = statSync(path);
      if (stats.isDirectory()) this.addDirectory(path);
      else this.addFile(path, stats, false);
    } catch (error) {
      if (/[*?[{(]/.test(argument)) this.addGlob(argument, base);
      else this.errors.push(`${path}: ${describeError(error)}`);
    }
    if (this.matches === matches && this.errors.length === errors) {
      this.errors.push(`${path}: no scripts match`);
    }
  }

  private addGlob(pattern: string, base: string | undefined): void {
    const paths = loadGlob().globSync(pattern, {
      cwd: base,
      absolute: isAbsolute(pattern),
      onlyFiles: false,
      expandDirectories: false,
      ignore: pattern.includes('**') ? SKIPPED_BY_GLOBSTAR : [],
    });
    for (const match of paths.sort()) {
      const path = base === undefined ? match : shownPath(match, base);
      const stats = statIfThere(path);
      if (stats?.isDirectory()) this.addDirectory(path);
      else if (stats?.isFile()) this.addFile(path, stats, false);
    }
  }

  /** Follows symlinks to files but not to directories, so that no loop can form. */
  private addDirectory(directory: string): void {
    try {
      const entries = readdirSync(directory, { withFileTypes: true });
      for (const entry of entries.sort((left, right) => (left.name < right.name ? -1 : 1))) {
        if (entry.isDirectory()) {
          if (!SKIPPED_DIRECTORY.test(entry.name)) this.addDirectory(join(directory, entry.name));
        } else if (SCRIPT_NAME.test(entry.name)) {
          const path = join(directory, entry.name);
          const stats = statIfThere(path);
          if (stats?.isFile()) this.addFile(path, stats, true);
          else if (!stats && entry.isFile()) {
            this.errors.push(`${path}: cannot be read under this name`);
          }
        }
      }
    } catch (error) {
      this.errors.push(`${directory}: ${describeError(error)}`);
    }
  }

  private addFile(path: string, stats: Stats, isGuess: boolean): void {
    const isFile = stats.isFile();
    const { dev, ino, nlink } = stats;
    // Hard links are files of their own, and some file systems have no inode numbers to speak of.
    const hasOneName = nlink <= 1 && ino > 0 && Number.isSafeInteger(ino);
    this.firstDevice ??= dev;
    const inode = dev === this.firstDevice ? ino : `${dev}:${ino}`;
    const identity = hasOneName || !isFile ? inode : realpathSync.native(path);
    this.keep(identity, { path, size: isFile ? stats.size : 0, isGuess });
  }

  private keep(identity: string | number, script: FoundScript): void {
    this.matches++;
    if (this.seen.has(identity)) return;
    this.seen.add(identity);
    this.scripts.push(script);
  }
}

function shownPath(path: string, base: string): string {
  return isAbsolute(path) ? path : portablePath(join(base, path)) || '.';
}

function statIfThere(path: string): Stats | null {
  try {
    return statSync(path);
  } catch {
    return null;
  }
}
