// The globs and computed names in a command, and the files that each could stand for.
import { textOf } from '../../lexer/source';
import { NONE, WordFlag } from '../../lexer/tokens';
import type { Command, Word } from '../../parser/tree';
import { hasGlob, spanAt } from '../../parser/words';
import { mayOverlap, patternOf, type Pattern } from '../commands/patterns';
import { baseName } from '../order/paths';
import { fileWordsOf } from './files';

const PATH_IN_WORD = /(?:[\w.+*-]*\/)?[\w.+*-]+(?![\w.+*/-])/g;
const READS_NO_OPERAND = ['echo', 'printf', 'rm'];
const ONE_EXPANSION = /^(?:\w+=)?"?\$(?:\w+|\([^]*\))"?$/;

/**
 * Each with at most one directory, as `sub/a*`. A word that is one expansion could be any file, but
 * is nearly always something else, so it counts only with `takesAnyName`.
 */
export function globsIn(command: Command, takesAnyName: boolean): Pattern[] {
  const mayGlob = command.type !== 'case' && command.type !== 'expression';
  const globs: Pattern[] = [];
  for (const word of wordsThatMayVary(command)) {
    if (!takesAnyName && ONE_EXPANSION.test(textOf(word))) continue;
    const isGlob = mayGlob && hasOwnGlob(word);
    if (!isGlob && !(word.flags & (WordFlag.Expands | WordFlag.Opaque))) continue;
    const text = patternOf(word).replace(/\*+/g, '*');
    // `refs/heads/*` is as a rule about no files at all.
    const isAnyName = takesAnyName || (isGlob && (command.type === 'loop' || !/\w\//.test(text)));
    for (const path of text.match(PATH_IN_WORD) ?? NONE) {
      const name = baseName(path);
      if (name === '*' ? isAnyName : name.includes('*')) globs.push(path);
    }
  }
  return globs;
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

function wordsThatMayVary(command: Command): readonly Word[] {
  const text = command.type === 'simple' ? textOf(command) : '*';
  if (!/[$`*?[{]/.test(text)) return NONE;
  const targets = command.redirects.filter(({ heredoc }) => !heredoc).map(({ target }) => target);
  if (command.type === 'simple' && READS_NO_OPERAND.includes(command.name)) return targets;
  // Where there is no glob, the plain words need no nodes.
  const hasNoGlob = command.type === 'simple' && !/[*?[]|(?<!\$)\{/.test(text);
  return hasNoGlob
    ? targets.concat(command.specialWords, command.assignments)
    : targets.concat(fileWordsOf(command));
}
