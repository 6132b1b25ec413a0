import type * as diff from 'diff';

const CONTEXT_LINES = 3;
/** A minimal diff takes quadratic time; past this many changed lines, one hunk holds the file. */
const MAX_EDIT_LENGTH = 2000;
const NO_NEWLINE = '\\ No newline at end of file';

/** A patch for `git apply`. It works on bytes, shown as Latin-1, so that any encoding survives. */
export function makePatch(path: string, before: string, after: string): string {
  const options = { context: CONTEXT_LINES, maxEditLength: MAX_EDIT_LENGTH };
  const patch = (require('diff') as typeof diff).structuredPatch(
    '',
    '',
    before,
    after,
    undefined,
    undefined,
    options,
  );
  const hunks = patch?.hunks ?? [wholeFile(before, after)];
  const lines = hunks.flatMap((hunk) => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    hunk.lines.join('\n'),
  ]);
  return `--- ${quotePath(`a/${path}`)}\n+++ ${quotePath(`b/${path}`)}\n${lines.join('\n')}\n`;
}

function wholeFile(
  before: string,
  after: string,
): { oldStart: number; oldLines: number; newStart: number; newLines: number; lines: string[] } {
  const [removed, added] = [before, after].map((text) => text.replace(/\n$/, '').split('\n'));
  const ending = before.endsWith('\n') ? [] : [NO_NEWLINE];
  const lines = [
    ...removed.map((line) => `-${line}`),
    ...ending,
    ...added.map((line) => `+${line}`),
    ...ending,
  ];
  return { oldStart: 1, oldLines: removed.length, newStart: 1, newLines: added.length, lines };
}

/** As Git writes a name: in quotes with octal escapes if it has anything unusual in it. */
function quotePath(path: string): string {
  const bytes = Buffer.from(path).toString('latin1');
  const escaped = bytes.replace(
    /[^ -~]|["\\]/g,
    (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
  if (escaped !== bytes) return `"${escaped}"`;
  return path.includes(' ') ? `${path}\t` : path;
}
