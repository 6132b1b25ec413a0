// eslint-disable-next-line no-control-regex -- finding them is the point
const INVISIBLE = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const ANNOTATION = /\?!(?=[A-Z][A-Z-]*(?:\?!|: ))/g;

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
  // GitHub's runner obeys `##[command]` anywhere in a line.
  return escapeInvisible(text).replace(ANNOTATION, '?\\!').replaceAll('##[', '##\\[');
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
