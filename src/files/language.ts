import { showsSignsOfTests } from '../model/names/test-signs';

const INTERPRETER =
  /^\ufeff?#![ \t]*(?:\S*\/)?(?:env[ \t]+(?:(?:-|\w+=)\S*[ \t]+)*)?(perl|python|ruby|lua|node|php|tclsh|expect|raku)[\d.]*(?:\s|$)/;
const PERL_STATEMENT =
  /^[ \t\ufeff]*(?:use[ \t]+(?:[A-Z\d]|v\d|(?:strict|warnings|lib|utf8)\b)|(?:package|require)[ \t]+[\w:.]+;|my[ \t]+[$@%(]|BEGIN[ \t]*\{)/m;
const CRAM_COMMAND = /^ {2}\$ /m;

/** The language of a script that is not for the shell. */
export function otherLanguageOf(
  path: string,
  text: string,
  testFunctions: ReadonlySet<string>,
): string | undefined {
  if (!isBareDotT(path, text)) return INTERPRETER.exec(text)?.[1];
  // A shell test may well hold either in a here-doc.
  if (showsSignsOfTests(text, testFunctions)) return undefined;
  if (PERL_STATEMENT.test(text)) return 'perl';
  return CRAM_COMMAND.test(text) ? 'cram' : undefined;
}

/** Several frameworks name their tests `*.t`, and need no `#!`. */
export function isBareDotT(path: string, text: string): boolean {
  return path.endsWith('.t') && !/^\ufeff?#!/.test(text);
}
