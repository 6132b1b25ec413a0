// Values on disk, under keys. Whatever goes wrong here is a miss, and never an error.
import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { join } from 'node:path';
import type * as v8 from 'node:v8';
import { digestOf } from '../../support/digest';

const MAX_CACHE_SIZE = 64 * 1024 * 1024;
/** What even a small file takes on disk. */
const BLOCK_SIZE = 4096;
/** With the temporary files of runs that were killed. Nothing else in the directory is touched. */
const OWN_FILE = /^[\da-f]{64}\.chainlint(?:\.\w+\.tmp)?$/;

export class Store<Value> {
  constructor(
    private readonly directory: string,
    private readonly maxSize = MAX_CACHE_SIZE,
  ) {}

  read(key: string): Value | undefined {
    try {
      const path = this.pathFor(key);
      if (!this.isUsable(lstatSync(path))) return undefined;
      const bytes = readFileSync(path);
      const content = bytes.subarray(bytes.indexOf('\n') + 1);
      const isSound = bytes.subarray(0, -content.length).equals(sealOf(key, content));
      return isSound
        ? ((require('node:v8') as typeof v8).deserialize(content) as Value)
        : undefined;
    } catch {
      return undefined;
    }
  }

  /** A reader sees the old file or the new one, whole. Of two writers, the later wins. */
  write(key: string, value: Value): void {
    const path = this.pathFor(key);
    const temporary = `${path}.${Math.random().toString(36).slice(2)}.tmp`;
    attempt(() => {
      mkdirSync(this.directory, { recursive: true, mode: 0o700 });
      // Unlike JSON, this stores once what many results share.
      const content = (require('node:v8') as typeof v8).serialize(value);
      const bytes = Buffer.concat([sealOf(key, content), content]);
      writeFileSync(temporary, bytes, { flag: 'wx', mode: 0o600 });
      renameSync(temporary, path);
    });
    attempt(() => rmSync(temporary, { force: true }));
  }

  /** Keeps the files that were written last, as many as fit. */
  prune(): void {
    attempt(() => {
      const files = readdirSync(this.directory)
        .filter((name) => OWN_FILE.test(name))
        .map((name) => join(this.directory, name))
        .flatMap((path) => {
          const stats = lstatSync(path, { throwIfNoEntry: false });
          return stats?.isFile() ? { path, size: stats.size, time: stats.mtimeMs } : [];
        });
      let total = 0;
      for (const { path, size } of files.sort((left, right) => right.time - left.time)) {
        const room = Math.max(size, BLOCK_SIZE);
        if (total + room <= this.maxSize) total += room;
        else attempt(() => rmSync(path));
      }
    });
  }

  /** In a shared directory, another user could have written a pass. */
  private isUsable(stats: Stats): boolean {
    const isOurs = stats.uid === (process.geteuid?.() ?? stats.uid);
    return isOurs && stats.isFile() && stats.size <= this.maxSize;
  }

  private pathFor(key: string): string {
    return join(this.directory, `${digestOf(key)}.chainlint`);
  }
}

/** A file's first line. It fits no other content, and no other key. */
function sealOf(key: string, content: Uint8Array): Buffer {
  return Buffer.from(`${digestOf(key + digestOf(content))}\n`);
}

function attempt(action: () => void): void {
  try {
    action();
  } catch {
    // The next run does the work again.
  }
}
