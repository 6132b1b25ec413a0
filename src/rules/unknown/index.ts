import { hasQuotedBodies } from '../../harness/harness';
import { SHARNESS_WORDS } from '../../harness/sharness';
import { literalValue } from '../../lexer/unquote';
import { invokedNames } from '../../model/commands/invocation';
import { findFunction } from '../../model/names/functions';
import type { Scope, Unit } from '../../model/scope';
import type { ScriptFile } from '../../model/script-file';
import { isSplit } from '../../parser/test-calls';
import type { SimpleCommand, Word } from '../../parser/tree';
import { argumentsOf, wordsOf } from '../../parser/words';
import { didYouMean, nearest } from '../../support/spelling';
import { reportAt, type Found, type Report, type Rule } from '../rule';
import { definitionsFor, hasName, isLibraryPrerequisite, isPrerequisite } from './definitions';

/** Past this many edits a suggestion is more noise than help. */
const SUGGESTION_REACH = 8;

const { asksPrerequisite, done, helperName, setsPrerequisite } = SHARNESS_WORDS;

function checkCommand(command: SimpleCommand, { unit, file }: Scope): Found {
  if (/^![\w[]/.test(command.name)) {
    const message = `with no space after the '!', this runs a command named '${command.name}', which always fails; add the space`;
    return reportAt(wordsOf(command)[0], message);
  }
  if (command.name === asksPrerequisite) {
    return checkPrerequisites(argumentsOf(command).at(0), file);
  }
  const name = invokedNames(command, file.harness).find((each) => isUnknownHelper(each, unit));
  if (!name) return;
  const known = (definitionsFor(file) ?? []).flatMap(({ functions }) => [...functions.whole]);
  const message = `nothing defines '${name}', so it fails without checking anything${didYouMean(name, known, SUGGESTION_REACH)}`;
  return reportAt(wordsOf(command).find((word) => literalValue(word) === name) ?? command, message);
}

function isUnknownHelper(name: string, { file, kind }: Unit): boolean {
  const { testFunctions, rules } = file.settings;
  const isOfHarness = testFunctions.has(name) || name === done || setsPrerequisite.test(name);
  if (!helperName.test(name) || isOfHarness || findFunction(name, file)) return false;
  const mayBeDefined =
    definitionsFor(file)?.some(({ functions }) => hasName(functions, name)) ?? true;
  const isLeftToCall = kind === 'script' && rules.has('call') && nearest(name, testFunctions, 2);
  return !mayBeDefined && !isLeftToCall;
}

function checkTests({ file }: Unit): Found {
  const tests = file.script.tests.filter((test) => !isSplit(test));
  return tests.flatMap(({ prerequisite }) => checkPrerequisites(prerequisite, file));
}

function checkPrerequisites(word: Word | null | undefined, file: ScriptFile): Report[] {
  if (!word) return [];
  return (literalValue(word)?.split(/[, ]+/) ?? []).flatMap((term) => {
    const name = term.replace(/^!/, '');
    const definitions = name !== '' && !isLibraryPrerequisite(name, file) && definitionsFor(file);
    if (!definitions || isPrerequisite(name, definitions)) return [];
    const known = definitions.flatMap(({ prerequisites }) => [...prerequisites.whole]);
    const message = `nothing sets the prerequisite '${name}', so it is never met${didYouMean(name, known, SUGGESTION_REACH)}`;
    return reportAt(word, message);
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
