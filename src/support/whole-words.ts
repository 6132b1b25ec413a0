/** Where `word` stands in `text` with no letter, digit or underscore beside it. */
export function offsetsOfWord(text: string, word: string): number[] {
  const offsets: number[] = [];
  for (
    let at = word === '' ? -1 : text.indexOf(word);
    at >= 0;
    at = text.indexOf(word, at + word.length)
  ) {
    if (!/\w/.test(text.charAt(at - 1) + text.charAt(at + word.length))) {
      offsets.push(at);
    }
  }
  return offsets;
}

/** Whether `part` stands in `text` at most once. */
export function occursOnce(part: string, text: string): boolean {
  return text.indexOf(part) === text.lastIndexOf(part);
}
