import type * as childProcess from 'node:child_process';
import { fchownSync, fstatSync, type Stats } from 'node:fs';

/** Node has no call for ACLs and extended attributes, but `cp` has. */
const COPY_OPTIONS =
  process.platform === 'linux' ? ['--attributes-only', '--preserve=all'] : ['-p'];

/** Only root may give a file away, and only a member may give it to a group. */
export function copyOwner({ uid, gid }: Stats, descriptor: number): boolean {
  const now = fstatSync(descriptor);
  try {
    if (now.uid !== uid || now.gid !== gid) fchownSync(descriptor, uid, gid);
    return true;
  } catch {
    return false;
  }
}

/** Both paths are absolute. Returns false where the system cannot; may copy the content too. */
export function copyAccessRights(from: string, to: string): boolean {
  const { spawnSync } = require('node:child_process') as typeof childProcess;
  return spawnSync('/bin/cp', [...COPY_OPTIONS, from, to], { stdio: 'ignore' }).status === 0;
}
