// What a file does with a name besides loading it. It goes by the text, as the name may stand in any string.
import type { ScriptFile } from '../script-file';

/** A line up to the name of a file that it writes. */
const WRITING = />\s*\S*$|^\s*(?:cp|mv|ln|touch)\s|\btee\s/;
/** How much of an endless line is looked at. */
const CONTEXT = 200;

export function mentions(name: string, file: ScriptFile): boolean {
  return textBeforeMentions(name, file).length > 0;
}

export function writes(path: string, file: ScriptFile): boolean {
  return textBeforeMentions(path, file).some((before) => WRITING.test(before));
}

function textBeforeMentions(path: string, { lines, settings }: ScriptFile): string[] {
  const name = path.replace(/^\.\/|\*.*/g, '');
  const { text } = lines;
  const found: string[] = [];
  for (let at = text.indexOf(name); name && at >= 0; at = text.indexOf(name, at + name.length)) {
    const before = text.slice(Math.max(lines.startOf(lines.lineOf(at)), at - CONTEXT), at);
    const isInWord = /[\w-]$/.test(before) || /[a-z\d]/i.test(text.charAt(at + name.length));
    const isLoaded = before.split(/[\s(]+/).some((word) => settings.harness.loaders.has(word));
    if (!isInWord && !isLoaded && !/^\s*#/.test(before)) found.push(before);
  }
  return found;
}
