import { readdirSync, statSync } from 'node:fs';
import { expandGlob } from '../files/libraries';

/** What editors and test runs leave in a directory: swap files, backups and scratch directories. */
const PASSING_ENTRY = /^\..*\.sw[a-p]$|^\.?#|~$|^trash directory\./;

/** How each file, directory or glob that was consulted, or looked for in vain, stood at the time. */
export class Stamps {
  private readonly stamps = new Map<string, string>();
  /** By directory, so that one is listed again only when its time has changed. */
  private readonly listings = new Map<string, { readonly time: string; readonly names: string }>();

  get size(): number {
    return this.stamps.size;
  }

  /** To be called before reading, so that no change falls between the two. */
  readonly watch = (path: string): void => {
    if (!this.stamps.has(path)) this.stamps.set(path, this.stampOfMatches(path));
  };

  haveChanged(): boolean {
    return [...this.stamps].some(([path, stamp]) => this.stampOfMatches(path) !== stamp);
  }

  private stampOfMatches(pattern: string): string {
    try {
      return expandGlob(pattern)
        .map((path) => `${path} ${this.stampOf(path)}`)
        .join('\0');
    } catch {
      return '';
    }
  }

  private stampOf(path: string): string {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return '';
    const time = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    return stats.isDirectory() ? `/${this.namesIn(path, time)}` : time;
  }

  private namesIn(directory: string, time: string): string {
    const known = this.listings.get(directory);
    if (known?.time === time) return known.names;
    const names = readdirSync(directory)
      .filter((name) => !PASSING_ENTRY.test(name))
      .join('/');
    this.listings.set(directory, { time, names });
    return names;
  }
}
