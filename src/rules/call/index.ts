import { hasQuotedBodies } from '../../harness/harness';
import { SHARNESS_WORDS } from '../../harness/sharness';
import { liftSpan, textOf, type Span } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { runsItsArguments } from '../../model/commands/wrappers';
import { isIn, type Scope, type Unit } from '../../model/scope';
import { lineOf, type ScriptFile, type Settings } from '../../model/script-file';
import { apostropheIn, blameApostrophe } from '../../parser/apostrophes';
import { hasLiteralSpace, isSplit, mayVanish, type Test } from '../../parser/test-calls';
import type { Command, SimpleCommand, Word } from '../../parser/tree';
import { forNames, reportAt, type Found, type Report, type Rule, type Visitors } from '../rule';
import { checkCopies, checkTitles } from './copied-tests';
import {
  intendedTestFunction,
  laterHarness,
  looksLikeNegation,
  looksLikeTest,
} from './test-lookalikes';

const LACKS_PART = 'this test lacks its title or its body; give it both, on one logical line';

function checkArguments({ file: { script, settings } }: Unit): Report[] {
  const usesTitles = script.tests.some(({ operands }) => operands.length > 1);
  const check = (test: Test): Report | undefined => {
    const { command, operands, body, bodyWord } = test;
    const apostrophe = !body && apostropheIn(operands);
    if (apostrophe) return reportAt(apostrophe, blameApostrophe('double quotes'));
    if (bodyWord && bodyWord.flags & WordFlag.Unclosed) return;
    // A project's own function may take whatever it likes.
    if (command.name !== '' && !SHARNESS_WORDS.testFunctions.includes(command.name)) return;
    if (isSplit(test)) return reportSplit(test);
    if (operands.length === 3) return checkSwallowingString(operands[1], settings);
    const isShort = operands.length < (usesTitles ? 2 : 1) && !operands.some(mayVanish);
    return isShort ? reportAtName(command, LACKS_PART) : undefined;
  };
  return script.tests.map(check).filter((report) => !!report);
}

function reportSplit({ operands }: Test): Report {
  const certain = operands.filter((word) => !mayVanish(word));
  const hasPrerequisite = !hasLiteralSpace(certain[0]);
  const word = certain[hasPrerequisite ? 3 : 2];
  const outcome =
    certain.length > 3
      ? `the test gets ${certain.length} arguments and is never run`
      : 'the title is taken for a prerequisite and the test is skipped';
  const message = `a new argument starts here, so ${outcome}; look for a stray quote just before it`;
  return reportAt({ ...word, end: word.start + textOf(word).split('\n')[0].length }, message);
}

function checkName(command: SimpleCommand, { file }: Scope): Found {
  const { name, nameStart, specialWords } = command;
  if (file.settings.testFunctions.has(name)) return;
  const report = specialWords[0].start === nameStart && checkQuotedName(specialWords[0], file);
  if (report) return report;
  if (file.harness.statusChecks.has(name)) return checkStatusCheck(command, file);
  const intended = intendedTestFunction(command, file);
  if (!intended) return;
  const message = `'${name}' is not defined, so this test is never run; write '${intended}'`;
  return reportAtName(command, message);
}

function checkQuotedName(word: Word, { settings }: ScriptFile): Report | undefined {
  const glued = /^[\w-]+(?=['"])/.exec(textOf(word))?.[0];
  if (!glued || !settings.testFunctions.has(glued)) return checkSwallowingString(word, settings);
  const message = `with no space after '${glued}', the title is part of its name and this test is never run; add the space`;
  return reportAt({ ...word, end: word.start + glued.length }, message);
}

/** For a word with a line that starts a test. */
function checkSwallowingString(word: Word, { testFunctions }: Settings): Report | undefined {
  const starts = textOf(word).match(/\n[ \t]*[\w-]+[ \t]/g);
  if (!starts?.some((start) => testFunctions.has(start.trim()))) return;
  const message =
    'this quote opens a string that swallows the next test; look for a doubled or missing quote just before it';
  return reportAt({ ...word, end: word.start + 1 }, message);
}

function checkTestInBody(command: SimpleCommand, { unit: { test }, file }: Scope): Found {
  const columnOf = (span: Span): number => file.lines.columnOf(liftSpan(span).start);
  // A test that stands no deeper than the one around it was not meant to be inside.
  if (test && !test.isHeredoc && columnOf(command) <= columnOf(test.command)) {
    const message =
      'this test is inside the body of the one before, and is never run as written; look for a doubled or missing quote above it';
    return reportAtName(command, message);
  }
  if (!looksLikeNegation(command)) return;
  const message = `'${command.name}' declares a test, and checks no command's status; write '!' or 'test_must_fail' for a failure, or the bare command`;
  return reportAtName(command, message);
}

/** The shell says "command not found" and carries on, so a script that meant to skip runs on. */
function checkDefinedYet(command: SimpleCommand, scope: Scope): Found {
  const harness = laterHarness(command, scope.file);
  if (!harness || isIn('function', scope)) return;
  const message = `'${command.name}' is not defined until line ${lineOf(harness, scope.file)}, so the script just goes on; move this below that line`;
  return reportAtName(command, message);
}

function checkStatusCheck(command: SimpleCommand, file: ScriptFile): Found {
  const { name } = command;
  if (!looksLikeTest(command, file.harness.statusChecks.get(name))) return;
  // In harnesses that left Git early, `test_expect_code` does declare a test.
  if (!SHARNESS_WORDS.negations.includes(name) && !runsItsArguments(name, file)) return;
  const message = `'${name}' declares no test, and runs the title as a command; write 'test_expect_success', with '${name}' in its body`;
  return reportAtName(command, message);
}

function reportAtName({ source, nameStart, nameEnd }: Command, message: string): Report {
  return reportAt({ source, start: nameStart, end: nameEnd }, message);
}

export const call: Rule = {
  name: 'call',
  isDefault: true,
  needsDetail: true,
  summary:
    "a test is never run as it is written; mend its quoting, its title or its function's name",
  explanation: `These calls run no test, and a script goes on after them as if all were well:

- more than three arguments, or a single one in a script whose other tests have titles;
- three arguments of which the first has a space in it: a stray quote split the body, so the title
  became a prerequisite that is never met;
- a test that an apostrophe or a stray quote has changed, or made part of a string or of the body before it;
- an undefined name within two edits of a test function's, such as \`test_expect_sucess\`, or one with
  no space before its title;
- a test, \`test_done\` or a prerequisite above the line that sources the harness;
- \`test_must_fail 'title' 'body'\` outside any test, or \`test_might_fail\` or \`test_expect_code N\`;
- a copy of the test beside it, whose title names an option that the body lacks;
- a test function inside a body, as if it negated a command: \`test_expect_failure grep panic log\`.`,
  bad: `test_expect_success 'stores a name' '
	frob store 'two words'
'`,
  good: `test_expect_success 'stores a name' '
	frob store "two words"
'`,
  inBats: {
    explanation: `Two tests of a file have one title. Current Bats refuses the file; older versions run one of them twice.
Or a test is a copy of the one beside it, and lacks the option that its title names.`,
    bad: `@test "adds" { frob add a; }
@test "adds" { frob add b; }`,
    good: `@test "adds a" { frob add a; }
@test "adds b" { frob add b; }`,
  },
  runsIn: ['script', 'test'],
  visitors: (harness, kind): Visitors => {
    const { testFunctions, preamble } = SHARNESS_WORDS;
    if (kind === 'script' && harness.testForm === 'function') {
      return { unit: (unit) => [...checkTitles(unit), ...checkCopies(unit)] };
    }
    if (!hasQuotedBodies(harness)) return {};
    if (kind === 'test') return { named: forNames(testFunctions, checkTestInBody) };
    return {
      unit: (unit) => [...checkArguments(unit), ...checkCopies(unit)],
      special: checkName,
      named: forNames([...testFunctions, ...preamble], checkDefinedYet),
    };
  },
};
