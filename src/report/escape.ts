// eslint-disable-next-line no-control-regex -- finding them is the point
const INVISIBLE = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
/** The `!` that opens one of our marks, and the `[` of `##[command]`, which GitHub's runner obeys anywhere. */
const FORGERY = /(?<=\?)!(?=[A-Z][A-Z\d-]*(?:\?!|: ))|(?<=##)\[/g;
const FORGERY_HERE = new RegExp(FORGERY.source, 'y');

function escapeInvisible(text: string): string {
  return text.replace(INVISIBLE, (character) => {
    if (character === '\n') return '\\n';
    if (character === '\r') return '\\r';
    const hex = character.charCodeAt(0).toString(16);
    return hex.length > 2 ? `\\u${hex}` : `\\x${hex.padStart(2, '0')}`;
  });
}

/** Text from a script, made unable to steer a terminal or a CI runner, or to pass for our marks. */
export function escapeText(text: string): string {
  return escapeInvisible(text).replace(FORGERY, '\\$&');
}

/** What `escapeText` makes of one character of `text`. */
export function escapeAt(text: string, start: number, end: number): string {
  FORGERY_HERE.lastIndex = start;
  return (FORGERY_HERE.test(text) ? '\\' : '') + escapeInvisible(text.slice(start, end));
}

/** For a path at the start of a line, where `::command` and `# chainlint:` would count. */
export function escapePath(path: string): string {
  return escapeText(/^\s*(?:::|#)/.test(path) ? `./${path}` : path);
}

export function toJson(value: unknown): string {
  const unicodeEscape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const json = JSON.stringify(value, null, 2).replace(
    /[\x7f-\x9f\u2028\u2029]|(?<=##)\[/g,
    unicodeEscape,
  );
  return `${json}\n`;
}
