// The globs and computed names in a command, and the files that each could stand for.
import { textOf, type Span } from '../../lexer/source';
import { NONE, WordFlag } from '../../lexer/tokens';
import type { Command, Word } from '../../parser/tree';
import { hasGlob, spanAt } from '../../parser/words';
import { mayOverlap, patternOf, type Pattern } from '../commands/patterns';
import { baseName } from '../order/paths';
import { fileWordsOf } from './files';

const PATH_IN_WORD = /(?:[\w.+*-]*\/)?[\w.+*-]+(?![\w.+*/-])/g;
const READS_NO_OPERAND = ['echo', 'printf', 'rm'];
/** A glob, a list in braces, or an expansion that touches a character of a name. Few commands have one. */
const MAY_GIVE_GLOB =
  /[*?[`]|\{[^{}]*(?:,|\.\.)|\$(?<=[\w.+-]["'\\\n]*\$)|(?:\$(?:\w+\b|[^A-Za-z_{(])|[)}])["'\\\n]*[\w.+-]/;

/**
 * Each with at most one directory, as `sub/a*`. A word that is one expansion could be any file, but
 * is nearly always something else, so it counts only with `takesAnyName`.
 */
export function globsIn(command: Command, takesAnyName: boolean): readonly Pattern[] {
  const mayVary = (span: Span): boolean => takesAnyName || MAY_GIVE_GLOB.test(textOf(span));
  if (command.type === 'simple' && !mayVary(command)) return NONE;
  const targets = command.redirects.filter(({ heredoc }) => !heredoc).map(({ target }) => target);
  const words = READS_NO_OPERAND.includes(command.name)
    ? targets
    : targets.concat(fileWordsOf(command));
  return words.filter(mayVary).flatMap((word) => globsInWord(word, command, takesAnyName));
}

function globsInWord(word: Word, { type }: Command, takesAnyName: boolean): Pattern[] {
  const isGlob = type !== 'case' && type !== 'expression' && hasOwnGlob(word);
  if (!isGlob && !(word.flags & (WordFlag.Expands | WordFlag.Opaque))) return [];
  const text = patternOf(word).replace(/\*+/g, '*');
  // `refs/heads/*` is as a rule about no files at all.
  const isAnyName = takesAnyName || (isGlob && (type === 'loop' || !/\w\//.test(text)));
  const paths: string[] = text.match(PATH_IN_WORD) ?? [];
  return paths.filter((path) =>
    baseName(path) === '*' ? isAnyName : baseName(path).includes('*'),
  );
}

export function mayMatch(glob: Pattern, path: string): boolean {
  const [directory, parent] = [glob, path].map((each) => each.split('/').at(-2) ?? '');
  const isElsewhere = /^(?!\.+$)[^*]+$/.test(directory) && directory !== parent;
  return (!isElsewhere || parent.includes('$')) && mayOverlap(baseName(path), baseName(glob));
}

/** Not the `?` of `$?`, nor a `*` in arithmetic or in a substitution. */
function hasOwnGlob(word: Word): boolean {
  const isOwn = ({ index }: RegExpExecArray): boolean =>
    !spanAt(word.expansions, word.start + index);
  return hasGlob(word) && [...textOf(word).matchAll(/[*?[{]/g)].some(isOwn);
}
