import { runsItsArguments } from '../../model/commands/wrappers';
import { outwards } from '../../model/surroundings';
import { optionLeftOut } from './copied-tests';
import {
  holdsTestLine,
  intendedTestFunction,
  laterHarness,
  looksLikeNegation,
  looksLikeTest,
} from './test-lookalikes';
import type { Scope, Unit } from '../../model/scope';
import { lineOf, type ScriptFile } from '../../model/script-file';
import { hasQuotedBodies } from '../../harness/harness';
import { SHARNESS_WORDS } from '../../harness/sharness';
import { liftSpan, textOf, type Span } from '../../lexer/source';
import { WordFlag } from '../../lexer/tokens';
import { apostropheIn, blameApostrophe } from '../../parser/apostrophes';
import { hasLiteralSpace, isSplit, mayVanish, type Test } from '../../parser/test-calls';
import type { SimpleCommand, Word } from '../../parser/tree';
import { wordsOf } from '../../parser/words';
import { forNames, reportAt, type Found, type Report, type Rule, type Visitors } from '../rule';

function checkArguments({ file }: Unit): Report[] {
  const { tests } = file.script;
  const reports: Report[] = [];
  let usesTitles: boolean | undefined;
  for (let index = 0; index < tests.length; index++) {
    const test = tests[index];
    const { command, operands } = test;
    const apostrophe = !test.body && apostropheIn(operands);
    if (apostrophe) reports.push(reportAt(apostrophe, blameApostrophe('double quotes')));
    const isUnclosed = (test.bodyWord?.flags ?? 0) & WordFlag.Unclosed;
    if (apostrophe || isUnclosed) continue;
    // A project's own function may take whatever it likes.
    if (command.name !== '' && !SHARNESS_WORDS.testFunctions.includes(command.name)) continue;
    if (isSplit(test)) {
      reports.push(reportSplit(test));
    } else if (operands.length === 3) {
      const report = findSwallowedTest(operands[1], file.settings.testFunctions);
      if (report) reports.push(report);
    } else if (operands.length < 2 && !operands.some(mayVanish)) {
      usesTitles ??= tests.some((other) => other.operands.length > 1);
      if (usesTitles || operands.length === 0) {
        const message = 'this test lacks its title or its body; give it both, on one logical line';
        reports.push(reportAt(nameOf(command), message));
      }
    }
  }
  return reports;
}

function reportSplit({ operands }: Test): Report {
  const certain = operands.filter((word) => !mayVanish(word));
  const hasPrerequisite = !hasLiteralSpace(certain[0]);
  const { source, start, end } = certain[hasPrerequisite ? 3 : 2];
  const [firstLine] = source.text.slice(start, end).split('\n');
  const outcome =
    certain.length > 3
      ? `the test gets ${certain.length} arguments and is never run`
      : 'the title is taken for a prerequisite and the test is skipped';
  const message = `a new argument starts here, so ${outcome}; look for a stray quote just before it`;
  return reportAt({ source, start, end: start + firstLine.length }, message);
}

function checkName(command: SimpleCommand, { unit: { file } }: Scope): Found {
  const { name } = command;
  const { testFunctions, harness } = file.settings;
  if (testFunctions.has(name)) return;
  if (command.specialWords[0].start === command.nameStart) {
    const report = checkQuotedName(command.specialWords[0], testFunctions);
    if (report) return report;
  }
  if (harness.statusChecks.has(name)) return checkStatusCheck(command, file);
  const intended = intendedTestFunction(command, file);
  if (!intended) return;
  const message = `'${name}' is not defined, so this test is never run; write '${intended}'`;
  return reportAt(nameOf(command), message);
}

function checkQuotedName(word: Word, testFunctions: ReadonlySet<string>): Report | undefined {
  const glued = /^[\w-]+(?=['"])/.exec(textOf(word))?.[0];
  if (glued && testFunctions.has(glued)) {
    const message = `with no space after '${glued}', the title is part of its name and this test is never run; add the space`;
    return reportAt({ ...word, end: word.start + glued.length }, message);
  }
  return findSwallowedTest(word, testFunctions);
}

function findSwallowedTest(word: Word, testFunctions: ReadonlySet<string>): Report | undefined {
  if (!holdsTestLine(word, testFunctions)) return;
  const message =
    'this quote opens a string that swallows the next test; look for a doubled or missing quote just before it';
  return reportAt({ ...word, end: word.start + 1 }, message);
}

function checkTestInBody(command: SimpleCommand, scope: Scope): Found {
  return checkSwallowedTest(command, scope) ?? checkNegation(command);
}

function checkNegation(command: SimpleCommand): Found {
  if (!looksLikeNegation(command)) return;
  const message = `'${command.name}' declares a test, and checks no command's status; write '!' or 'test_must_fail' for a failure, or the bare command`;
  return reportAt(nameOf(command), message);
}

/** A test that stands no deeper than the one around it was not meant to be inside. */
function checkSwallowedTest(command: SimpleCommand, { unit: { test, file } }: Scope): Found {
  if (!test || test.isHeredoc) return;
  const [inner, outer] = [command, test.command].map((each) => liftSpan(each).start);
  const { lines } = file;
  if (lines.columnOf(inner) > lines.columnOf(outer)) return;
  const message =
    'this test is inside the body of the one before, and is never run as written; look for a doubled or missing quote above it';
  return reportAt(nameOf(command), message);
}

/** The shell says "command not found" and carries on, so a script that meant to skip runs on. */
function checkDefinedYet(command: SimpleCommand, scope: Scope): Found {
  const { file } = scope.unit;
  const harness = laterHarness(command, file);
  if (!harness || outwards(scope).some(({ role }) => role === 'function')) return;
  const message = `'${command.name}' is not defined until line ${lineOf(harness, file)}, so the script just goes on; move this below that line`;
  return reportAt(nameOf(command), message);
}

function checkStatusCheck(command: SimpleCommand, file: ScriptFile): Found {
  const { name } = command;
  if (!looksLikeTest(command, file.settings.harness.statusChecks.get(name))) return;
  // In harnesses that left Git early, `test_expect_code` does declare a test.
  if (!SHARNESS_WORDS.negations.includes(name) && !runsItsArguments(name, file)) return;
  const message = `'${name}' declares no test, and runs the title as a command; write 'test_expect_success', with '${name}' in its body`;
  return reportAt(nameOf(command), message);
}

function checkTitles({ file }: Unit): Report[] {
  const firsts = new Map<string, Word>();
  return file.script.tests.flatMap(({ title }) => {
    if (!title) return [];
    const first = firsts.get(textOf(title));
    if (!first) {
      firsts.set(textOf(title), title);
      return [];
    }
    const message = `the test on line ${lineOf(first, file)} has this title too, so Bats refuses the file or runs one of them twice; rename one`;
    return {
      ...reportAt(title, message),
      related: { ...first, message: 'the first test of this title' },
    };
  });
}

function checkCopies({ file }: Unit): Report[] {
  const { tests } = file.script;
  const reports: Report[] = [];
  for (let index = 1; index < tests.length; index++) {
    const slip = optionLeftOut(tests[index - 1], tests[index]);
    if (!slip || slip.title.start === reports.at(-1)?.start) continue;
    const { option, title, twin } = slip;
    const message = `the title names '${option}', but the body lacks it and is that of the test on line ${lineOf(twin, file)}; add the option`;
    reports.push({
      ...reportAt(title, message),
      related: { ...twin, message: 'the test with the same body' },
    });
  }
  return reports;
}

function nameOf(command: SimpleCommand): Span {
  return wordsOf(command)[0];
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
