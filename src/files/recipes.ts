// The command lines in the files that run tests, and the variables that those use. They are searched, not parsed.
import { basename } from 'node:path';
import type { LibraryText } from '../lint/neighbours';
import { addTo } from '../support/multimap';
import { hasTestWord } from './test-places';

export const MAKEFILE = /^(?:GNUm|[Mm])akefile(?:\.(?:in|am))?$|\.(?:mk|am)$/;
const ASSIGNMENT = /^[ \t]*(?:export |local |readonly )?(\w+)[ \t]*[:+?]*=(.*)|\bfor (\w+) in ([^;\n]*)/gm; // prettier-ignore
const RULE = /^([^\s:=#][^:=]*)::?(?!=)(.*)/;
/** In Meson and CMake, from a test's name to the next empty line or statement. */
const TEST_CALL = /\b(?:add_)?test[ \t]*\(\s*(?:NAME\s+)?\S+((?:.|\n[ \t)])*)/gi;
const BUILD_WORD = /\b(?:COMMAND|find_program|files)\b|\bargs ?:/g;
const PACKAGE_SCRIPT = /"([\w:-]+)"\s*:\s*"((?:[^"\\]|\\.)*)"/g;

export interface Recipe {
  readonly line: string;
  /** Whether it belongs to a target that runs the tests. */
  readonly isTest: boolean;
  /** Of the scripts that the line lists, it starts only these. */
  readonly only?: RegExp;
}

export interface Recipes {
  readonly recipes: readonly Recipe[];
  /** The text that each assignment or loop gives to a variable. */
  readonly variables: ReadonlyMap<string, readonly string[]>;
}

export function recipesIn({ path, text }: LibraryText): Recipes {
  const name = basename(path);
  const code = text.replace(/\\\r?\n/g, ' ').replace(/^[ \t]*#.*/gm, '');
  const variables = new Map<string, string[]>();
  for (const match of code.matchAll(ASSIGNMENT)) {
    addTo(variables, match.at(1) ?? match[3], match.at(2) ?? match[4]);
  }
  if (MAKEFILE.test(name)) {
    return { recipes: [...makeRecipes(code), ...automakeRecipes(variables)], variables };
  }
  return { recipes: otherRecipes(name, code), variables };
}

function otherRecipes(name: string, code: string): Recipe[] {
  if (name === 'package.json') {
    return [...code.matchAll(PACKAGE_SCRIPT)].map(([, target, line]) => ({
      line,
      isTest: isTestTarget(target),
    }));
  }
  if (name === 'meson.build' || name === 'CMakeLists.txt') {
    return [...code.matchAll(TEST_CALL)].map(([, call]) => ({
      line: call.replace(BUILD_WORD, ' ').replace(/[\n()]/g, ' '),
      isTest: true,
    }));
  }
  return code.split('\n').map((line) => ({ line, isTest: false }));
}

function makeRecipes(code: string): Recipe[] {
  let targets = '';
  let isTest = false;
  const recipe = (line: string): Recipe => ({
    line: line.replace(/(?<!\$)\$@/g, () => targets),
    isTest,
  });
  return code.split('\n').flatMap((line) => {
    if (line.startsWith('\t')) return recipe(line);
    const rule = RULE.exec(line);
    if (!rule) return [];
    targets = rule[1];
    isTest = targets.split(/\s+/).some(isTestTarget);
    return recipe(rule[2].replace(/^[^;]*/, ''));
  });
}

/** Of a target or a script that only makes what the tests need, as `build-tests` does. */
export function isForPreparing(name: string): boolean {
  return /(?:^|[-_:])(?:build|clean|install|set-?up|update|gen(?:erate)?|configure|deps|bootstrap)(?:$|[-_:.])/.test(
    name,
  );
}

function isTestTarget(target: string): boolean {
  if (/[/.$%]/.test(target) || isForPreparing(target)) return false;
  return /^(?:install)?check(?:-local)?$/.test(target) || hasTestWord(target);
}

/** Automake starts each of `TESTS` with the `LOG_COMPILER` for its ending: `SH_` for `.sh`. */
function automakeRecipes(variables: Recipes['variables']): Recipe[] {
  if (!variables.has('TESTS')) return [];
  const recipe = (prefix: string, only: RegExp): Recipe => {
    const names = ['LOG_COMPILER', 'LOG_FLAGS'].map((name) => prefix + name);
    const values = ['TESTS_ENVIRONMENT', names[0], `AM_${names[1]}`, names[1]].flatMap(
      (name) => variables.get(name) ?? [],
    );
    return { line: `${values.join(' ')} $TESTS`, isTest: true, only };
  };
  const endings = [...variables.keys()].flatMap(
    (name) => /^(\w+)_LOG_COMPILER$/.exec(name)?.[1] ?? [],
  );
  return [
    ...endings.map((ending) => recipe(`${ending}_`, new RegExp(`\\.${ending}$`, 'i'))),
    recipe('', new RegExp(`$(?<!\\.(?:${endings.join('|')}))`, 'i')),
  ];
}
