// How a working tree differs from a revision. Nothing in the repository is written.
import type * as os from 'node:os';
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { git, gitLine, gitList } from './git';

export interface Revision {
  /** The top of the working tree: absolute, and free of symlinks. */
  readonly root: string;
  /** The id of a commit or a tree. */
  readonly id: string;
}

export interface OldFile extends Revision {
  /** From the root. */
  readonly name: string;
}

/** By real path, what each changed, moved or deleted file was; null for a new one. */
export type Changes = ReadonlyMap<string, OldFile | null>;

/** To find renames git reads every candidate, and other untracked files may be huge. */
export const MAY_BE_SHELL = /\.(?:sh|t|bash|bats)$|(?:^|\/)[^./]+$/;

/** As a checkout would write it, line ends included. */
export function readOldFile({ root, id, name }: OldFile): Buffer {
  return git(root, ['cat-file', '--filters', `${id}:${name}`]);
}

export function findChanges(revision: Revision): Changes {
  const { root } = revision;
  const untracked = gitList(root, ['ls-files', '-z', '--others', '--exclude-standard']);
  const changes = new Map<string, OldFile | null>(
    untracked.map((name) => [join(root, name), null]),
  );
  const fields = diffAsIfAdded(
    revision,
    untracked.filter((name) => MAY_BE_SHELL.test(name)),
  );
  for (let next = 0; next < fields.length;) {
    const [status, name] = [fields[next++], fields[next++]];
    const old = status === 'A' ? null : { ...revision, name };
    const newName = /^[RC]/.test(status) ? fields[next++] : name;
    // Old scripts still source a library by the name that it had.
    if (!changes.has(join(root, name))) changes.set(join(root, name), old);
    changes.set(join(root, newName), old);
  }
  return changes;
}

/** Git follows a rename only to a file in the index, so a copy of the index gets the untracked. */
function diffAsIfAdded({ root, id }: Revision, untracked: readonly string[]): string[] {
  const realIndex = resolve(root, gitLine(root, ['rev-parse', '--git-path', 'index']));
  const directory = mkdtempSync(join((require('node:os') as typeof os).tmpdir(), 'chainlint-'));
  const index = join(directory, 'index');
  // A split index would keep its other half in the repository.
  const unsplit = ['-c', 'core.splitIndex=false'];
  try {
    // By the index's own time, git knows which files may have changed without showing it.
    if (existsSync(realIndex)) cpSync(realIndex, index, { preserveTimestamps: true });
    // Any id will do: such an entry looks out of date, so git reads the file itself.
    const input = untracked.map((name) => `100644 ${id}\t${name}\0`).join('');
    git(root, [...unsplit, 'update-index', '-z', '--index-info'], { index, input });
    const options = ['-z', '--name-status', '-B', '-M', '-l0', '--ignore-submodules'];
    return gitList(root, [...unsplit, 'diff', ...options, id, '--'], { index });
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
