import { readdirSync, realpathSync, statSync, type Dirent, type Stats } from 'node:fs';
import { isAbsolute, join, sep } from 'node:path';
import { describeError } from '../support/errors';
import { portablePath } from '../support/portable-path';
import { GitIgnore } from './gitignore';
import { baseOfGlob, expandGlob, isAbsence } from './glob';
import { hasForeignName } from './language';
import { leadsToProduct, targetOfLink } from './links';
import type { ProjectFiles } from './project-files';
import { headIfReadable } from './read';
import { IGNORED_BY_GIT, LINK_OUT_OF_PROJECT, STOCK_COPY, type Skip } from './skips';
import { isStockCopy } from './stock-copies';
import { classify, type PathSettings } from './unmarked-scripts';

export const STANDARD_INPUT = '-';

export const SCRIPT_NAME = /\.(?:sh|t|bats)$/;
const SKIPPED_DIRECTORY = /^(?:\.git|node_modules|trash directory\..*)$/s;

export interface FoundScript {
  readonly path: string;
  /** 0 unless it is a regular file. */
  readonly size: number;
  /** A FIFO or a device: it can be read only once, and not replaced. */
  readonly isSpecial: boolean;
  /** What a search turns up may well be something else, such as a fixture or a Perl `.t`.
   * One that only its content has given away counts only if it is a test or a plain library. */
  readonly foundBy: 'name' | 'glob' | 'directory' | 'content';
}

export interface SkippedFile extends Skip {
  readonly path: string;
}

export function isNamed({ foundBy }: FoundScript): boolean {
  return foundBy === 'name' || foundBy === 'glob';
}

export interface FinderSettings extends PathSettings {
  readonly usesGitignore: (directory: string) => boolean;
  /** Whether to enter the directories that are skipped, so as to name each script there. */
  readonly listsAll: boolean;
}

/** Turns arguments into scripts: in their order, and each file once. */
export class ScriptFinder {
  readonly scripts: FoundScript[] = [];
  readonly skipped: SkippedFile[] = [];
  readonly errors: string[] = [];
  /** The index of each file in `scripts`. */
  private readonly seen = new Map<string | number, number>();
  private readonly gitIgnore: GitIgnore;
  /** The links to directories that the search has met, and where those that it has followed lead. */
  private readonly links = { waiting: [] as string[], followed: new Set<string>() };
  private isIgnoredByGit: ReturnType<GitIgnore['below']> = () => false;
  private firstDevice: number | undefined;
  private matches = 0;

  constructor(
    private readonly settings: FinderSettings,
    private readonly files: ProjectFiles,
  ) {
    this.gitIgnore = new GitIgnore(files.directories.places);
  }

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
      if (stats.isDirectory()) this.search(path, () => this.addDirectory(path));
      else this.addFile(path, stats, 'name');
    } catch (error) {
      if (/[*?[{(]/.test(argument)) {
        this.search(baseOfGlob(path), () => this.addGlob(argument, base));
      } else this.errors.push(`${path}: ${describeError(error)}`);
    }
    if (this.matches === matches && this.errors.length === errors) {
      this.errors.push(`${path}: no scripts match`);
    }
  }

  /** Links to directories come last, so that a script goes by its real path where it can. */
  private search(top: string, walk: () => void): void {
    this.isIgnoredByGit = this.settings.usesGitignore(top)
      ? this.gitIgnore.below(top)
      : () => false;
    walk();
    const { waiting, followed } = this.links;
    for (let link = waiting.shift(); link !== undefined; link = waiting.shift()) {
      const target = targetOfLink(link, top, this.files.directories);
      if (target === 'tests elsewhere') this.skip(link, LINK_OUT_OF_PROJECT);
      else if (target && !followed.has(target.path)) {
        followed.add(target.path);
        this.addDirectory(link, false);
      }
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
      else if (stats?.isFile()) this.addFound(path, stats, 'glob');
    }
  }

  private addDirectory(directory: string, isArgument = true, outerSkip?: Skip): void {
    try {
      let skip = outerSkip ?? (this.isIgnoredByGit(directory, true) ? IGNORED_BY_GIT : undefined);
      if (skip && !this.settings.listsAll) return this.skip(directory, skip);
      const entries = readdirSync(directory, { withFileTypes: true });
      if (!isArgument && isStockCopy(directory, entries)) skip ??= STOCK_COPY;
      if (skip && !this.settings.listsAll) return;
      const prefix = join(directory, 'x').slice(0, -1);
      for (const entry of entries.sort((left, right) => (left.name < right.name ? -1 : 1))) {
        const path = prefix + entry.name;
        if (!entry.isDirectory()) this.addEntry(path, entry, skip);
        else if (!SKIPPED_DIRECTORY.test(entry.name)) this.addDirectory(path, false, skip);
      }
    } catch (error) {
      this.noteUnreadable(directory, error);
    }
  }

  private addEntry(path: string, entry: Dirent, skip?: Skip): void {
    const { settings } = this;
    if (SCRIPT_NAME.test(entry.name)) {
      const stats = this.statIfThere(path, entry.isFile());
      if (stats?.isFile()) this.addFound(path, stats, 'directory', skip);
      return;
    }
    if (hasForeignName(entry.name) && !settings.isListed(path)) return;
    if (!entry.isFile() && !this.isLinkToFile(path, entry, skip)) return;
    const kind = classify(path, headIfReadable(path), settings, this.files);
    if (typeof kind === 'string') {
      this.addFound(path, statSync(path), kind === 'bats' ? 'directory' : 'content', skip);
    } else if (kind) {
      this.skip(path, skip ?? (this.isIgnoredByGit(path, false) ? IGNORED_BY_GIT : kind));
    }
  }

  /** Puts a link to a directory of tests aside, for later. */
  private isLinkToFile(path: string, entry: Dirent, skip?: Skip): boolean {
    if (!entry.isSymbolicLink() || this.settings.isCompat(path)) return false;
    const stats = statIfReadable(path);
    const mayHoldTests = (): boolean =>
      !SKIPPED_DIRECTORY.test(entry.name) && this.settings.mayBePlain(`${path}${sep}x`);
    if (stats?.isDirectory() && !skip && mayHoldTests()) this.links.waiting.push(path);
    return stats?.isFile() === true && !leadsToProduct(path, this.files.directories);
  }

  private addFound(path: string, stats: Stats, foundBy: FoundScript['foundBy'], skip?: Skip): void {
    skip ??= this.isIgnoredByGit(path, false) ? IGNORED_BY_GIT : undefined;
    if (skip) this.skip(path, skip);
    else this.addFile(path, stats, foundBy);
  }

  private skip(path: string, skip: Skip): void {
    if (skip === IGNORED_BY_GIT || this.settings.listsAll) this.matches++;
    this.skipped.push({ path, ...skip });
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
    if (index === undefined) return void this.seen.set(identity, this.scripts.push(script) - 1);
    const known = this.scripts[index];
    if (isNamed(known)) return;
    if (isNamed(script)) this.scripts[index] = { ...known, foundBy: script.foundBy };
    else if (this.isTestOnlyAs(script.path, known.path)) this.scripts[index] = script;
  }

  /** As `tests/upgrade.sh`, which is a link to `tools/upgrade.sh`. */
  private isTestOnlyAs(link: string, path: string): boolean {
    const { mayBePlain } = this.settings;
    return mayBePlain(link) && !mayBePlain(path) && !leadsToProduct(link, this.files.directories);
  }
}

function statIfReadable(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function shownPath(path: string, base: string): string {
  return isAbsolute(path) ? path : portablePath(join(base, path)) || '.';
}
