import type * as crypto from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
  type Stats,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { UsageError } from '../support/errors';
import { copyAccessRights, copyOwner } from './attributes';

/**
 * Replaces a file whole or not at all, keeping its owner, group, mode, ACL and any symlink to it.
 * Call it within `mapUninterrupted`, or a signal may leave a temporary file.
 */
export function replaceFile(path: string, bytes: Buffer): void {
  const old = statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) throw new UsageError('not a regular file');
  const target = old ? realpathSync(path) : path;
  // A rename would get round a file's being read-only.
  if (old) accessSync(target, constants.W_OK);
  if (!replaceByRename(target, bytes, old)) overwrite(target, bytes);
}

/** Returns false, with nothing changed, if a new file cannot be given the old one's attributes. */
function replaceByRename(target: string, bytes: Buffer, old: Stats | undefined): boolean {
  const temporary = join(
    dirname(target),
    `.chainlint-${(require('node:crypto') as typeof crypto).randomUUID()}.tmp`,
  );
  const descriptor = openSync(temporary, 'wx', old ? 0o600 : 0o666);
  try {
    try {
      if (old && !(copyOwner(old, descriptor) && copyAccessRights(target, temporary))) return false;
      setContent(descriptor, bytes);
      // Writing clears the set-ID bits.
      if (old) fchmodSync(descriptor, old.mode);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
    return true;
  } finally {
    rmSync(temporary, { force: true });
  }
}

function overwrite(target: string, bytes: Buffer): void {
  const before = readFileSync(target);
  const descriptor = openSync(target, 'r+');
  try {
    // The part that needs new space goes first, so that a full disk finds the old text untouched.
    writeFrom(descriptor, bytes, before.length);
    setContent(descriptor, bytes);
  } catch (error) {
    ftruncateSync(descriptor, before.length);
    if (!readFileSync(target).equals(before)) setContent(descriptor, before);
    throw error;
  } finally {
    closeSync(descriptor);
  }
}

function setContent(descriptor: number, bytes: Buffer): void {
  writeFrom(descriptor, bytes, 0);
  ftruncateSync(descriptor, bytes.length);
  fsyncSync(descriptor);
}

function writeFrom(descriptor: number, bytes: Buffer, offset: number): void {
  while (offset < bytes.length) {
    offset += writeSync(descriptor, bytes, offset, bytes.length - offset, offset);
  }
}
