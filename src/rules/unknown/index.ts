import { definitionsFor, isFunction, isLibraryPrerequisite, isPrerequisite } from './definitions';
import { invokedNames } from '../../model/commands/invoked-names';
import { isFunctionName } from '../../model/names/libraries';
import type { Scope, Unit } from '../../model/scope';
import type { ScriptFile } from '../../model/script-file';
import { hasQuotedBodies } from '../../harness/harness';
import { SHARNESS, SHARNESS_WORDS } from '../../harness/sharness';
import { literalValue } from '../../lexer/unquote';
import { isSplit } from '../../parser/test-calls';
import type { SimpleCommand, Word } from '../../parser/tree';
import { wordsOf } from '../../parser/words';
import { didYouMean, nearest } from '../../support/spelling';
import { reportAt, type Found, type Report, type Rule } from '../rule';

/** Past this many edits a suggestion is more noise than help. */
const SUGGESTION_REACH = 8;

const { asksPrerequisite, done, helperName, setsPrerequisite } = SHARNESS_WORDS;

function checkCommand(command: SimpleCommand, { unit }: Scope): Found {
  const { file } = unit;
  if (/^![\w[]/.test(command.name)) {
    const message = `with no space after the '!', this runs a command named '${command.name}', which always fails; add the space`;
    return reportAt(wordsOf(command)[0], message);
  }
  if (command.name === asksPrerequisite) {
    return wordsOf(command)
      .slice(1, 2)
      .flatMap((word) => checkPrerequisites(word, file));
  }
  const name = invokedNames(command, SHARNESS).find((each) => isUnknownHelper(each, unit));
  if (!name) return;
  const known = (definitionsFor(file) ?? []).flatMap(({ functions }) => [...functions]);
  return reportAt(
    wordsOf(command).find((word) => literalValue(word) === name) ?? command,
    `nothing defines '${name}', so it fails without checking anything${didYouMean(name, known, SUGGESTION_REACH)}`,
  );
}

function isUnknownHelper(name: string, { file, kind }: Unit): boolean {
  const { testFunctions, rules } = file.settings;
  const isOfHarness = testFunctions.has(name) || name === done || setsPrerequisite.test(name);
  if (!helperName.test(name) || isOfHarness || isFunctionName(name, file)) return false;
  const definitions = definitionsFor(file);
  const isLeftToCall = kind === 'script' && rules.has('call') && nearest(name, testFunctions, 2);
  return definitions !== null && !isFunction(name, definitions) && !isLeftToCall;
}

function checkTests({ file }: Unit): Found {
  return file.script.tests.flatMap((test) =>
    test.prerequisite && !isSplit(test) ? checkPrerequisites(test.prerequisite, file) : [],
  );
}

function checkPrerequisites(word: Word, file: ScriptFile): Report[] {
  return (literalValue(word)?.split(/[, ]+/) ?? []).flatMap((term) => {
    const name = term.replace(/^!/, '');
    const definitions =
      name === '' || isLibraryPrerequisite(name, file) ? null : definitionsFor(file);
    if (!definitions || isPrerequisite(name, definitions)) return [];
    const known = definitions.flatMap(({ prerequisites }) => [...prerequisites]);
    return reportAt(
      word,
      `nothing sets the prerequisite '${name}', so it is never met${didYouMean(name, known, SUGGESTION_REACH)}`,
    );
  });
}

export const unknown: Rule = {
  name: 'unknown',
  isDefault: false,
  needsDetail: true,
  summary: "a 'test_*' command or a prerequisite is not defined anywhere; mend its name",
  explanation: `A misspelt helper always fails, which passes after \`!\` and under \`test_expect_failure\`. A misspelt
prerequisite skips its test for ever. Definitions are looked up in the script and in all that it
sources. A fragment has the names of the scripts that source it. The rule is silent where a sourced
file cannot be found, and in files named as libraries. It also reports a \`!\` with no space after it.`,
  bad: `#!/bin/sh
test_lazy_prereq SYMLINKS 'ln -s a b'
test_expect_success SYMLINK 'follows links' 'frob link'`,
  good: `#!/bin/sh
test_lazy_prereq SYMLINKS 'ln -s a b'
test_expect_success SYMLINKS 'follows links' 'frob link'`,
  appliesTo: hasQuotedBodies,
  runsIn: ['script', 'test'],
  visitors: (_, kind) => ({
    unit: kind === 'script' ? checkTests : undefined,
    command: checkCommand,
  }),
};
