import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from './encoding';
import { sharedReader } from './read';

const SHELL_FILE = /\.(?:sh|t|bash|bats)$/;
const SOURCING = /(?:^|[ \t;])(?:\.|source)[ \t].*|^[ \t]*for \w+ in .*\*.*/gm;

/** Asks the disk, since a glob may have left them out of the run. Unreadable ones are passed over. */
export function* scriptsIn(directory: string): Generator<{ path: string; text: string }> {
  for (const name of namesIn(directory)) {
    const path = join(directory, name);
    if (SHELL_FILE.test(name)) yield { path, text: textIfReadable(path) };
  }
}

/** With loops over globs, which may source what they find. Goes by the text alone, which spares parsing a whole directory. */
export function sourcingLines(text: string): string {
  return text.match(SOURCING)?.join('\n') ?? '';
}

export function subdirectoriesOf(directory: string): string[] {
  try {
    return readdirSync(directory, { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => join(directory, name));
  } catch {
    return [];
  }
}

function namesIn(directory: string): string[] {
  try {
    return readdirSync(directory);
  } catch {
    return [];
  }
}

export function textIfReadable(path: string): string {
  try {
    const stats = statSync(path);
    return stats.isFile() ? decode(sharedReader.readFile(path, stats.size)).text : '';
  } catch {
    return '';
  }
}
