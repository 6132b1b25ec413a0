// The expectations that nothing reads before they are overwritten or the script ends.
import { ALWAYS_TRUE } from '../../harness/commands';
import { patternOf } from '../../model/commands/patterns';
import { runsCommand } from '../../model/effects/program';
import { asDeadWrite, type DeadWrite } from '../../model/files/dead-writes';
import { fileHistory, type Touch, type Write } from '../../model/files/history';
import { isIncluded } from '../../model/names/functions';
import { someLibrary } from '../../model/names/libraries';
import { baseName } from '../../model/order/paths';
import { OPEN_END } from '../../model/order/step';
import type { ScriptFile } from '../../model/script-file';
import { goesByExitStatus } from '../../model/status/verdict';
import { mayBeUsedUnseen } from '../../model/unknown/files';
import type { Word } from '../../parser/tree';
import { occursOnce } from '../../support/whole-words';
import { isExpectation } from '../stale/file-names';

export function unreadExpectations(file: ScriptFile): DeadWrite[] {
  const { touches, writes } = fileHistory(file);
  const names = new Set(
    [...touches.keys()].filter((name) => isExpectation(name) && !isExpectScript(name, file)),
  );
  const expectations = writes.filter(({ name }) => names.has(name));
  const suspects = expectations.filter((write) => !isReadNext(write));
  // A write in a function is unread only if it is so after every call.
  const read = new Set(
    suspects.length > 0 ? expectations.filter(isReadNext).map(({ word }) => word) : [],
  );
  const unread = new Map<Word, DeadWrite>();
  for (const write of suspects) {
    const dead = !read.has(write.word) && asUnread(write);
    if (dead) unread.set(write.word, unread.get(write.word) ?? dead);
    else read.add(write.word);
  }
  return [...unread.values()].filter(({ write }) => !read.has(write.word));
}

function isReadNext(write: Write): boolean {
  const next = write.next();
  return next?.kind === 'mention' && next.path === write.path;
}

function asUnread(write: Write): DeadWrite | undefined {
  if (empties(write) || continuesWrite(write) || updatesStoredCopy(write) || keepsLog(write)) {
    return;
  }
  if (!/[$`]/.test(write.name)) return asDeadWrite(write);
  const { index, file } = write.step;
  const pattern = baseName(patternOf(write.word));
  if (isSpeltElsewhere(pattern, file)) return;
  if (
    mayBeUsedUnseen(`$/${pattern}`, { start: index + 1, end: OPEN_END }, file) ||
    isIncluded(file)
  ) {
    return;
  }
  return { write, overwrite: null };
}

/** The scripts of the program Expect end in `.exp`. */
function isExpectScript(name: string, { text }: ScriptFile): boolean {
  return name.endsWith('.exp') && /^\s*spawn |\b(?:dejagnu|runtest)\b/im.test(text);
}

/** `>expect` and `: >expect` prepare nothing. */
function empties({ step }: Touch): boolean {
  const printsNothing = /^(?:printf (?:""|'')|(?:cat|cp) \/dev\/null) /.test(step.text);
  const isBare = step.command.type === 'simple' && !runsCommand(step);
  return isBare || printsNothing || ALWAYS_TRUE.includes(step.name);
}

/** `cp log "$test/expect"` keeps new output for later runs, as a script without `set -e` may be there to do. */
function updatesStoredCopy({ step, path }: Write): boolean {
  return ['cp', 'mv'].includes(step.name) && path.includes('/') && goesByExitStatus(step.file);
}

/** `frob --expect 2 | tee expect.log` */
function keepsLog({ step, name }: Write): boolean {
  return step.name === 'tee' && name.endsWith('.log');
}

/** `echo a >expect; echo b >>expect` is one expectation. */
function continuesWrite(write: Write): boolean {
  const previous = write.next(-1);
  return write.kind === 'append' && !!previous?.word && !empties(previous);
}

/** `expect.$kind` may be read as `expect.big`, wherever else its literal part stands. */
function isSpeltElsewhere(pattern: string, file: ScriptFile): boolean {
  const stem = (pattern.split('*').find(isExpectation) ?? '').replace(/^\W+|\W+$/g, '');
  return !occursOnce(stem, file.text) || someLibrary(file, ({ text }) => text.includes(stem));
}
