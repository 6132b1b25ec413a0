import {
  misdirectedChecks,
  repeatedChecks,
  type MisdirectedCheck,
  type RepeatedCheck,
} from '../analysis/data/files/old-captures';
import { spanOf } from '../analysis/data/order/step';
import { staleResults, type StaleResult } from '../analysis/data/runs/old-results';
import type { Unit } from '../analysis/scope';
import { lineOf, type ScriptFile } from '../analysis/script-file';
import { unquotedText } from '../lexer/unquote';
import { reportAt, type Found, type Report, type Rule } from './rule';

function checkScript({ file }: Unit): Found {
  return [
    ...repeatedChecks(file).map((each) => reportRepeated(each, file)),
    ...misdirectedChecks(file).map((each) => reportMisdirected(each, file)),
    ...staleResults(file).map((each) => reportResult(each, file)),
  ];
}

function reportRepeated({ check, capture, command }: RepeatedCheck, file: ScriptFile): Report {
  const message = `this repeats a check of '${check.name}', which still holds the output of line ${lineOf(capture.word, file)}; capture that of line ${lineOf(spanOf(command), file)}`;
  const related = { ...capture.word, message: `'${check.name}' was last written here` };
  return { ...reportAt(spanOf(check.step), message), related };
}

function reportMisdirected(
  { check, operand, capture }: MisdirectedCheck,
  file: ScriptFile,
): Report {
  const meant = unquotedText(capture.word);
  const message = `this test does not write '${unquotedText(operand)}', and nothing reads the '${meant}' that it captures on line ${lineOf(capture.word, file)}; did you mean '${meant}'?`;
  const related = { ...capture.word, message: `'${meant}' is captured here, and never read` };
  return { ...reportAt(spanOf(check), message), related, suggestion: { ...operand, text: meant } };
}

function reportResult({ check, variable, run, command }: StaleResult, file: ScriptFile): Report {
  const advice = command
    ? `put 'run' before line ${lineOf(spanOf(command), file)}`
    : "put 'run' before the command";
  const message = run
    ? `this repeats a check of '$${variable}', which still holds the result of line ${lineOf(spanOf(run), file)}; ${advice}`
    : `no 'run' has set '$${variable}' yet, so this check looks at nothing; ${advice}`;
  const related = command ? { ...spanOf(command), message: "this is not under 'run'" } : undefined;
  return {
    ...reportAt({ ...spanOf(check), start: check.command.start, end: check.command.end }, message),
    related,
  };
}

export const stale: Rule = {
  name: 'stale',
  isDefault: true,
  needsDetail: true,
  summary: 'a check looks at old output; capture the new, or check the file that holds it',
  explanation: `A capture is a file that the script fills by redirecting a command's output. Two slips leave a check
looking at an old one:

- The same check of a capture is made again, with a command in between and no new capture. That is
  fine where a background job may still be writing the file, or where the command names it.
- A test makes a capture that nothing reads, and then checks a similarly named file that it did not
  write: an earlier test's, or one that nothing writes.`,
  bad: `test_expect_success 'refuses both' '
	test_must_fail frob drop a 2>err &&
	grep unknown err &&
	test_must_fail frob drop b &&
	grep unknown err
'`,
  good: `test_expect_success 'refuses both' '
	test_must_fail frob drop a 2>err &&
	grep unknown err &&
	test_must_fail frob drop b 2>err &&
	grep unknown err
'`,
  inBats: {
    explanation: `The result of \`run\` is checked where no run came before, or a check already made of it is made again
after a plain command. \`output=$(…)\` sets the result too.`,
    bad: `@test "adds quietly" {
	frob add a
	[[ $output != *error* ]]
}`,
    good: `@test "adds quietly" {
	run frob add a
	[[ $output != *error* ]]
}`,
  },
  runsIn: ['script'],
  visitors: { unit: checkScript },
};
