import { existsSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { BATS_WORDS } from '../harness/bats';
import { textIfReadable } from './directories';

/** Whether a directory is a copy of Bats or of one of its stock libraries, whatever it is called. */
export function isStockCopy(directory: string, entries: readonly Dirent[]): boolean {
  const has = (path: string): boolean => entries.some(({ name }) => path.split('/')[0] === name);
  return (
    BATS_WORDS.ownFiles.some((path) => has(path) && existsSync(join(directory, path))) ||
    (has('load.bash') &&
      BATS_WORDS.stockFiles.some(([path, name]) =>
        `\n${textIfReadable(join(directory, path))}`.includes(`\n${name}() {`),
      ))
  );
}
