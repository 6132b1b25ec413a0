import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { UsageError } from '../errors';
import { loadCrypto } from '../lazy';

/** Replaces a file whole or not at all, keeping its mode, its owner and any symlink to it. */
export function writeAtomically(path: string, bytes: Buffer | string): void {
  const old = statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) throw new UsageError('not a regular file');
  const target = old ? realpathSync(path) : path;
  // A rename would get round a file's being read-only.
  if (old) accessSync(target, constants.W_OK);
  const temporary = join(dirname(target), `.chainlint-${loadCrypto().randomUUID()}.tmp`);
  const descriptor = openSync(temporary, 'wx', old ? 0o600 : 0o666);
  try {
    try {
      writeFileSync(descriptor, bytes);
      if (old) {
        keepOwner(descriptor, old.uid, old.gid);
        fchmodSync(descriptor, old.mode);
      }
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

function keepOwner(descriptor: number, uid: number, gid: number): void {
  try {
    fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away; for anyone else it becomes theirs, as it does in an editor.
  }
}
