const WINDOW_LENGTH = 100;
const BASE = 37n;
const END_OF_FILE = '\uffff';

/**
 * Returns a function from a line number to GitHub's `primaryLocationLineHash`: a hash of the next
 * 100 characters that are not blanks, and a count of the lines so far that have the same ones.
 * It must be this very value, as GitHub's upload action works it out too and warns of any other.
 */
export function lineHasher(text: string): (line: number) => string {
  const dense = text.replace(/\r\n?/g, '\n').replace(/[ \t]+/g, '') + END_OF_FILE;
  const seen = new Map<string, number>();
  let start = 0;
  const lines = dense.split('\n').map((line) => {
    const window = dense.slice(start, start + WINDOW_LENGTH);
    const occurrence = (seen.get(window) ?? 0) + 1;
    seen.set(window, occurrence);
    start += line.length + 1;
    return { window, occurrence };
  });
  return (line) => `${hashOf(lines[line - 1].window)}:${lines[line - 1].occurrence}`;
}

function hashOf(window: string): string {
  const padded = window.padEnd(WINDOW_LENGTH, '\0');
  let hash = 0n;
  for (let index = 0; index < WINDOW_LENGTH; index++) {
    hash = BigInt.asUintN(64, hash * BASE + BigInt(padded.charCodeAt(index)));
  }
  return hash.toString(16);
}
