// The scripts that a runner or a build file starts, and the options that it gives to their shell.
import type { LibraryText } from '../lint/neighbours';
import { isGlob, literalTail } from './path-patterns';
import { recipesIn, type Recipe, type Recipes } from './recipes';

const SHELL_NAME =
  '(?:(?:a|ba|da|m?k)?sh|[$@][{(]?(?:\\w+_)?(?:SHELL|BASH|SH)(?:_PATH\\w*)?[})@]?)';
const SHELL_WORD = new RegExp(`^(?:\\S*/)?${SHELL_NAME}$`, 'i');
/** Most scripts start no shell. Their `#!` line and the names of other scripts do not count. */
export const MAY_START_A_SHELL = new RegExp(
  `(?:^|[^\\w.-])${SHELL_NAME}["']?(?:[ \\t,]|$)(?<!^#.*)`,
  'im',
);
/** `shellcheck -s bash a.sh` starts nothing. */
const ONLY_NAMES_A_SHELL = /^(?:echo|printf|shellcheck|shfmt)$/;
/** With `-n` the shell only parses, and with `-c` or `-s` it takes no script. */
const RUNS_NO_SCRIPT = /^-[a-z]*[cns][a-z]*$/;
const PRECEDES_A_COMMAND = /^(?:\w+=.*|-.*|\d+[sm]?|!|if|then|else|do|env|exec|sudo|time|timeout)$/;
const OPTIONS_VARIABLE = /^\$.*(?:opt|flag|arg)/i;
/** There a bare word is a variable: `run(["bash", "-e", script])`. */
const OTHER_LANGUAGE = /\.(?:py|pl|rb|go|m?js|build)$/;
const VARIABLE = /\$\{?(\w+)(?::?[-=][^}]*)?\}?/g;
const MAX_DEPTH = 3;
const MAX_VALUES = 5000;

export interface Launch extends Omit<Recipe, 'line'> {
  /** How the script's path ends; may be a glob. */
  readonly pattern: string;
  /** Whether only running the caller would tell which of the matches it means. */
  readonly isComputed: boolean;
  /** Null if the script is executed directly. */
  readonly options: readonly string[] | null;
}

type Variables = Recipes['variables'];

export function launchesIn(caller: LibraryText): Launch[] {
  const { recipes, variables } = recipesIn(caller);
  const expand = expander(variables);
  const shellVariables = [...variables]
    .filter(([, values]) => values.some((value) => MAY_START_A_SHELL.test(value)))
    .map(([name]) => name);
  const mayStartScript = ({ line, isTest }: Recipe): boolean =>
    isTest || MAY_START_A_SHELL.test(line) || shellVariables.some((name) => line.includes(name));
  const isInOtherLanguage = OTHER_LANGUAGE.test(caller.path);
  return recipes.filter(mayStartScript).flatMap(({ line, ...recipe }) =>
    commandsIn(line).flatMap((words) => {
      const started = startedByShell(words, expand) ?? (recipe.isTest && executed(words, expand));
      if (!started) return [];
      return started.scripts.flatMap((word): Launch | [] => {
        const isVariable = isInOtherLanguage && !/[/]|\.\w*sh$/.test(word);
        const pattern = isVariable ? '*' : literalTail(word);
        const isComputed = /\$[^/]*$/.test(word) || /^\**$/.test(pattern);
        // A computed command may be any program at all.
        if (pattern === '' || (isComputed && !started.options)) return [];
        return { ...recipe, pattern, isComputed, options: started.options };
      });
    }),
  );
}

interface Started {
  readonly scripts: readonly string[];
  readonly options: readonly string[] | null;
}

type Expand = (word: string) => readonly string[];

function startedByShell(words: readonly string[], expand: Expand): Started | undefined {
  if (ONLY_NAMES_A_SHELL.test(words[0])) return;
  let options: string[] | undefined;
  for (const word of words) {
    const values = expand(word);
    const isShell = SHELL_WORD.test(word) && !values.some((value) => SHELL_WORD.test(value));
    for (const [index, value] of (isShell ? [word] : values).entries()) {
      if (SHELL_WORD.test(value)) options = [];
      else if (!options) continue;
      else if (RUNS_NO_SCRIPT.test(value)) options = undefined;
      else if (isOption(value, options) && word !== words.at(-1)) options.push(value);
      else return { scripts: values.slice(index), options };
    }
  }
}

function isOption(word: string, before: readonly string[]): boolean {
  return (
    /^[-+]/.test(word) || /^[-+]\w*[oO]$/.test(before.at(-1) ?? '') || OPTIONS_VARIABLE.test(word)
  );
}

function executed(words: readonly string[], expand: Expand): Started | undefined {
  const name = words.find((word) => !PRECEDES_A_COMMAND.test(word));
  // A bare name there is a program on the PATH, and a glob is a pattern of `case`.
  return name === undefined || !/[/$.]/.test(name) || isGlob(name)
    ? undefined
    : { scripts: expand(name), options: null };
}

/** The words of each command in a line, without quotes, and with `${name}` for Make's `$(name)`. */
function commandsIn(line: string): string[][] {
  const nested: string[] = [];
  let text = line.replace(/^\s*[-@+]+/, '').replaceAll('$$', '$');
  for (let depth = 0; depth < MAX_DEPTH && text.includes('$('); depth++) {
    text = text.replace(/\$\(([^()]*)\)/g, (_, code: string) => {
      if (/^\w+$/.test(code)) return `\${${code}}`;
      if (/^(?:wildcard|sort|ls) /.test(code)) return code.replace(/^\S+ /, '');
      nested.push(code);
      return '${}';
    });
  }
  return [text, ...nested]
    .flatMap((each) => each.split(/[;&|()`]|\s#.*/))
    .map((command) => command.replace(/["']|(?<![^\s=])\[|\](?![^\s,])|\d?[<>]+\s*\S*/g, ''))
    .map((command) => command.split(/[\s,]+/).filter((word) => word !== ''))
    .filter((words) => words.length > 0);
}

/** Gives a word with each value that the file has for its variables. */
function expander(variables: Variables): Expand {
  const known = new Map<string, readonly string[]>();
  const valuesOf = (name: string): readonly string[] => {
    let values = known.get(name);
    if (!values) {
      // A variable that is set from itself, or through too many others, stays unknown.
      known.set(name, []);
      const words = variables.get(name)?.flatMap((value) => commandsIn(value).at(0) ?? []) ?? [];
      values = ++depth > 2 * MAX_DEPTH ? [] : words.flatMap(expand).slice(0, MAX_VALUES);
      depth--;
      known.set(name, values);
    }
    return values;
  };
  let depth = 0;
  const expand: Expand = (word) => {
    let words = [word];
    for (const [reference, name] of word.matchAll(VARIABLE)) {
      const values = valuesOf(name);
      if (values.length === 0 || words.length * values.length > MAX_VALUES) continue;
      words = words.flatMap((each) => values.map((value) => each.replace(reference, () => value)));
    }
    return words;
  };
  return expand;
}
