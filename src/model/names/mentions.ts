// What a file does with a name besides loading it. It goes by the text, as the name may stand in any string.
import { TextSearch } from '../../support/text-search';
import { perFile, type ScriptFile } from '../script-file';

/** A line up to the name of a file that it writes. */
const WRITING = />\s*\S*$|^\s*(?:cp|mv|ln|touch)\s|\btee\s/;
const IN_WORD_OR_COMMENT = /[\w-]$|^\s*#/;
/** How much of an endless line is looked at. */
const CONTEXT = 200;

export function mentions(name: string, file: ScriptFile): boolean {
  return textBeforeMentions(name, file).length > 0;
}

export function writes(path: string, file: ScriptFile): boolean {
  return textBeforeMentions(path, file).some((before) => WRITING.test(before));
}

const searchIn = perFile(({ text }) => new TextSearch(text));

function textBeforeMentions(path: string, file: ScriptFile): string[] {
  const { text, lines, harness } = file;
  const name = path.replace(/^\.\/|\*.*/g, '');
  return searchIn(file)
    .offsetsOf(name)
    .filter((at) => !/[a-z\d]/i.test(text.charAt(at + name.length)))
    .map((at) => text.slice(Math.max(lines.startOf(lines.lineOf(at)), at - CONTEXT), at))
    .filter((before) => !IN_WORD_OR_COMMENT.test(before))
    .filter((before) => !before.split(/[\s(]+/).some((word) => harness.loaders.has(word)));
}
