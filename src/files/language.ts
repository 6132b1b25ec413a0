// Whether a file is shell, by its name and its first lines.
import { basename } from 'node:path';
import { showsSignsOfTests } from './test-signs';

/** `@SHELL@` and its like stand for one until the build fills them in. */
const SHELL = /^(?:(?:[abdkm]|ba|da|mk|pdk|po|ya)?sh[\d.]*|busybox|bats|[@$].*sh(?:ell)?\W*)$/i;
/** The only languages that `--compat` passes over. */
const SCRIPTING_LANGUAGE = /^(?:perl|python|ruby|lua|node|php|tclsh|expect|raku)$/;
/** No test framework for the shell takes one of these as its interpreter. */
const FOREIGN_INTERPRETER = /^(?:zsh|fish|t?csh|nu|pwsh|rc|[gmn]?awk|sed|make|guile|Rscript|deno)$/;
const INTERPRETER = /^\ufeff?#![ \t]*(?:\S*\/)?(?:env[ \t]+(?:(?:-|\w+=)\S*[ \t]+)*(?:\S*\/)?)?(\S*)/; // prettier-ignore

const SHELL_ENDING = /\.(?:(?:[ak]|ba|da|mk)?sh(?:lib|\.in)?|t|bats)$/;
const FOREIGN_SHELL_ENDING = /\.(zsh|fish|t?csh)$/;
const FOREIGN_ENDINGS = new Set(
  `c h cc cpp cxx hh hpp s o a so go rs java kt swift cs js mjs cjs jsx ts tsx py pyc rb pl pm php lua
  tcl exp el hs ml nix vim ps1 bat cmd awk sed sql proto m4 ac am mk cmake gradle tf
  md rst adoc txt html css tex pod po pot json jsonl yml yaml toml ini xml csv tsv lock mod sum
  service socket network netdev rules pem crt key der asc gpg sig
  png jpg jpeg gif svg ico pdf gz tgz bz2 xz zst zip tar img bin
  out err log expect expected golden diff patch orig rej bak swp`.split(/\s+/),
);
const FOREIGN_NAME =
  /^(?:(?:GNUm|[Mm])akefile|(?:Docker|Container|Vagrant|Jenkins|Gem|Rake)file|README|INSTALL|NOTES|HOWTO\w*|LICEN[CS]E|COPYING|NEWS|TODO|AUTHORS|ChangeLog|meson\.build|\.git\w+)(?:\.\w+)?$/;

const PERL_STATEMENT =
  /^[ \t\ufeff]*(?:use[ \t]+(?:[A-Z\d]|v\d|(?:strict|warnings|lib|utf8)\b)|(?:package|require)[ \t]+[\w:.]+;|my[ \t]+[$@%(]|BEGIN[ \t]*\{)/m;
const CRAM_COMMAND = /^ {2}\$ /m;
/** Lines that few other languages have. */
const SHELL_LINE =
  /^[ \t\ufeff]*(?:(?:fi|done|esac)[ \t]*(?:$|[;<>|&])|(?:export|local) \w+=|(?:\.|source) \S*[/.$]\S*\w"?$|! [a-z]|set [-+][a-z]|\[\[? [-"$!].* \]|[\w-]+ ?\(\)\s*[{(]|# shellcheck )|\|\| (?:exit|return)\b|=\$\(\w|"\$\(\w/m;
/** Settings files and templates have these too. */
const ASSIGNMENT_OR_EXPANSION = /^[A-Za-z_]\w*=[^\s=]|\$[A-Za-z_({]/m;

/** The program that a `#!` line names, without its directory. */
export function interpreterOf(text: string): string | undefined {
  return INTERPRETER.exec(text)?.[1];
}

export function hasShellInterpreter(text: string): boolean {
  return SHELL.test(interpreterOf(text) ?? '');
}

export function hasShellEnding(path: string): boolean {
  return SHELL_ENDING.test(path);
}

/** A name with a blank may be a sentence, as in `install reads package.json`. */
export function hasForeignName(name: string): boolean {
  const dot = name.lastIndexOf('.');
  if (dot > 0 && FOREIGN_ENDINGS.has(name.slice(dot + 1))) return !name.includes(' ');
  return name.endsWith('~') || (FOREIGN_NAME.test(name) && !hasShellEnding(name));
}

/** Such as zsh: a script for it is a shell script, but none that can be checked. */
export function foreignShellOf(path: string, text: string): string | undefined {
  const interpreter = interpreterOf(text);
  return FOREIGN_SHELL_ENDING.exec(interpreter === undefined ? path : `.${interpreter}`)?.[1];
}

export function readsAsShell(text: string): boolean {
  return SHELL_LINE.test(text);
}

export function mayBeShell(text: string): boolean {
  return ASSIGNMENT_OR_EXPANSION.test(text) || readsAsShell(text);
}

/** What a file is, if it is not for the shell: `a script for perl`, or `no shell script`. */
export function otherLanguageOf(
  path: string,
  text: string,
  testFunctions: ReadonlySet<string>,
  isCompat = false,
): string | undefined {
  const language = scriptingLanguageOf(path, text, testFunctions);
  if (language) return `a script for ${language}`;
  const interpreter = interpreterOf(text);
  if (isCompat || SHELL.test(interpreter ?? '')) return;
  const name = basename(path);
  const isForeign = interpreter === undefined && hasForeignName(name);
  const other = interpreter ?? foreignShellOf(path, text);
  const isShell = other
    ? hasShellEnding(name) && !FOREIGN_INTERPRETER.test(other)
    : !isForeign && (hasShellEnding(name) || !/.\.[A-Za-z]\w*$/.test(name) || mayBeShell(text));
  // Sharness also runs under zsh, but an example in a README is no test.
  if (isShell || (!isForeign && showsSignsOfTests(text, testFunctions))) return;
  return other ? `a script for ${other}` : 'no shell script';
}

export function scriptingLanguageOf(
  path: string,
  text: string,
  testFunctions: ReadonlySet<string>,
): string | undefined {
  if (!isBareDotT(path, text)) {
    const language = interpreterOf(text)?.replace(/[\d.]+$/, '');
    return language && SCRIPTING_LANGUAGE.test(language) ? language : undefined;
  }
  // A shell test may well hold either in a here-doc.
  if (showsSignsOfTests(text, testFunctions)) return undefined;
  if (PERL_STATEMENT.test(text)) return 'perl';
  return CRAM_COMMAND.test(text) ? 'cram' : undefined;
}

/** Several frameworks name their tests `*.t`, and need no `#!`. */
export function isBareDotT(path: string, text: string): boolean {
  return path.endsWith('.t') && interpreterOf(text) === undefined;
}
