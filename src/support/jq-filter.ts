// Parses a jq filter as far as its stages and brackets, which is what decides the kind of its result.

/** A token, or a pair of brackets with what it holds. A string is the token `"`. */
export type Term = string | Brackets;

export interface Brackets {
  readonly opener: string;
  readonly terms: Term[];
}

const TOKEN = /\s+|#.*|"|[$@.]?[A-Za-z_][\w:]*(?<!:)|[\d.]+|\?\/\/|(?:\/\/|[-+*/%|=!<>])=?|[^]/y;
/** The rest of a string, up to its end or to a `\(`. */
const STRING_PART = /(?:[^"\\]|\\[^(])*("|\\\()/y;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '\\(': ')' };

/** The terms between each `|` and the next; null if the brackets or quotes do not match. */
export function parseJqFilter(text: string): Term[][] | null {
  const open: Brackets[] = [{ opener: '', terms: [] }];
  let isInString = false;
  for (let pos = 0; pos < text.length;) {
    const pattern: RegExp = isInString ? STRING_PART : TOKEN;
    pattern.lastIndex = pos;
    const match = pattern.exec(text);
    if (!match) return null;
    pos = pattern.lastIndex;
    const token: string = match[1] ?? match[0];
    const { opener, terms } = open[open.length - 1];
    if (token === '"') {
      if (isInString) terms.push(token);
      isInString = !isInString;
    } else if (Object.hasOwn(CLOSERS, token)) {
      open.push({ opener: token, terms: [] });
      terms.push(open[open.length - 1]);
      isInString = false;
    } else if (token === CLOSERS[opener]) {
      open.pop();
      isInString = opener === '\\(';
    } else if (!/^[\s#]/.test(token)) {
      terms.push(token);
    }
  }
  return open.length === 1 && !isInString ? stagesOf(open[0].terms) : null;
}

function stagesOf(terms: readonly Term[]): Term[][] {
  const stages: Term[][] = [[]];
  for (const term of terms) {
    if (term === '|') stages.push([]);
    else stages[stages.length - 1].push(term);
  }
  return stages;
}

/** The terms, and those in the brackets that `enters` allows, at any depth. */
export function termsWithin(
  terms: readonly Term[],
  enters: (brackets: Brackets) => boolean,
): Term[] {
  const all = [...terms];
  // An array's iterator also yields what is added on the way.
  for (const term of all) {
    if (typeof term !== 'string' && enters(term)) term.terms.forEach((inner) => all.push(inner));
  }
  return all;
}
