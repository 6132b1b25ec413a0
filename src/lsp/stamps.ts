import { statSync } from 'node:fs';
import { expandGlob } from '../files/libraries';

/** How each file or glob that was consulted, or looked for in vain, stood at the time. */
export class Stamps {
  private readonly stamps = new Map<string, string>();

  /** To be called before reading, so that no change falls between the two. */
  readonly watch = (path: string): void => {
    if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
  };

  haveChanged(): boolean {
    return [...this.stamps].some(([path, stamp]) => stampOf(path) !== stamp);
  }

  clear(): void {
    this.stamps.clear();
  }
}

/** A glob goes by its matches: its directory changes with every swap file and test run. */
function stampOf(pattern: string): string {
  try {
    return expandGlob(pattern)
      .map((path) => `${path} ${fileStamp(path)}`)
      .join('\0');
  } catch {
    return '';
  }
}

function fileStamp(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
}
