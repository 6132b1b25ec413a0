/** The closest of `candidates` within `limit` edits; swapping two neighbours is one edit. */
export function nearest(
  word: string,
  candidates: Iterable<string>,
  limit = Infinity,
): string | undefined {
  let best: string | undefined;
  let bestDistance = limit + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= bestDistance) continue;
    // Test functions differ only towards the end.
    const shared = sharedPrefixLength(word, candidate);
    const wordRest = word.slice(shared);
    const candidateRest = candidate.slice(shared);
    if (missingLetters(wordRest, candidateRest) >= bestDistance) continue;
    const distance = editDistance(wordRest, candidateRest);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** The tail of a message about an unknown name. Without a `limit`, only a slip gets one. */
export function didYouMean(word: string, candidates: Iterable<string>, limit?: number): string {
  const suggestion =
    limit === undefined ? misspelt(word, [...candidates]) : nearest(word, candidates, limit);
  return suggestion === undefined ? '' : `; did you mean '${suggestion}'?`;
}

/**
 * The name that `word` is a slip for, whatever its case and dashes: one edit away, or two in a
 * long word, or another form of it, as `warnings` is of `warn`.
 */
export function misspelt(word: string, names: readonly string[]): string | undefined {
  const lettersOf = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');
  const letters = lettersOf(word);
  const known = names.map(lettersOf);
  const limit = letters.length < 3 ? 0 : letters.length < 8 ? 1 : 2;
  const meant =
    nearest(letters, known, limit) ??
    known.find((name) => name === letters.replace(/(?:ings?|ed)$/, ''));
  return meant === undefined ? undefined : names[known.indexOf(meant)];
}

function sharedPrefixLength(left: string, right: string): number {
  let length = 0;
  while (length < left.length && length < right.length && left[length] === right[length]) length++;
  return length;
}

/** Each takes an edit, and counting them is far cheaper than finding the distance. */
function missingLetters(word: string, candidate: string): number {
  let missing = 0;
  for (let index = 0; index < word.length; index++) if (!candidate.includes(word[index])) missing++;
  return missing;
}

export function editDistance(left: string, right: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: right.length + 1 }, (_, index) => index);
  for (let i = 1; i <= left.length; i++) {
    const row = [i];
    for (let j = 1; j <= right.length; j++) {
      const replacement = last[j - 1] + (left[i - 1] === right[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && left[i - 1] === right[j - 2] && left[i - 2] === right[j - 1];
      row.push(
        Math.min(
          last[j] + 1,
          row[j - 1] + 1,
          replacement,
          isSwap ? beforeLast[j - 2] + 1 : Infinity,
        ),
      );
    }
    [beforeLast, last] = [last, row];
  }
  return last[right.length];
}
