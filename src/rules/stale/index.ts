import { unquotedText } from '../../lexer/unquote';
import { mayBeSamePath } from '../../model/order/paths';
import type { Unit } from '../../model/scope';
import { lineOf, type ScriptFile } from '../../model/script-file';
import { reportAt, type Found, type Report, type Rule } from '../rule';
import { oldChecks, type OldCheck } from './old-captures';
import { staleResults, type StaleResult } from './old-results';
import {
  checksOfNothing,
  misdirectedChecks,
  type MisdirectedCheck,
  type WrongFile,
} from './wrong-files';

function checkScript({ file }: Unit): Found {
  // The same slip may look like two, and then the misnamed capture is its cause.
  const misdirected = new Set(misdirectedChecks(file).map(({ check }) => check.command));
  const old = oldChecks(file).filter(({ check }) => !misdirected.has(check.step.command));
  const unwritten = checksOfNothing(file).filter(({ check }) => !misdirected.has(check.command));
  return [
    ...old.map((each) => reportOld(each, file)),
    ...misdirectedChecks(file).map((each) => reportMisdirected(each, file)),
    ...unwritten.map(reportUnwritten),
    ...staleResults(file).map((each) => reportResult(each, file)),
  ];
}

function reportOld({ check, capture, command, isRepeated }: OldCheck, file: ScriptFile): Report {
  const { name } = check;
  const [written, meant] = [capture.word, command.span].map((span) => lineOf(span, file));
  const message = mayBeSamePath(check.path, capture.path)
    ? `this ${isRepeated ? 'repeats a check of' : 'checks'} '${name}', which still holds the output of line ${written}; capture that of line ${meant}`
    : `nothing has written '${name}' in this directory; capture the output of line ${meant}`;
  const related = { ...capture.word, message: `'${name}' was last written here` };
  return { ...reportAt(check.step.span, message), related };
}

function reportMisdirected(
  { check, operand, capture, earlier }: MisdirectedCheck,
  file: ScriptFile,
): Report {
  const [name, meant] = [operand, capture.word].map(unquotedText);
  const line = lineOf(capture.word, file);
  const fault = earlier
    ? `'${name}' still holds the output of line ${lineOf(earlier.word, file)}, and nothing reads the '${meant}' of line ${line}`
    : `this test does not write '${name}', and nothing reads the '${meant}' that it captures on line ${line}`;
  return {
    ...reportAt(check.span, `${fault}; did you mean '${meant}'?`),
    related: { ...capture.word, message: `'${meant}' is captured here, and never read` },
    suggestion: { ...operand, text: meant },
  };
}

function reportUnwritten({ check, operand }: WrongFile): Report {
  const message = `nothing has written '${unquotedText(operand)}', so this check always passes; capture the command's output in it`;
  return reportAt(check.span, message);
}

function reportResult(
  { check, variable, slip, run, command }: StaleResult,
  file: ScriptFile,
): Report {
  const where = { source: check.source, start: check.command.start, end: check.command.end };
  const origin = run ? `line ${lineOf(run.span, file)}` : 'the set-up';
  if (slip === 'no stderr') {
    const message = `'$${variable}' is empty, as the run of ${origin} keeps all in '$output'; give it '--separate-stderr'`;
    const related = run ? { ...run.span, message: "this has no '--separate-stderr'" } : undefined;
    return { ...reportAt(where, message), related };
  }
  const fault = {
    'no run': `no 'run' has set '$${variable}' yet, so this check looks at nothing`,
    repeated: `this repeats a check of '$${variable}', which still holds the result of ${origin}`,
    negative: `this checks '$${variable}', which still holds the result of ${origin}`,
  }[slip];
  if (!command) return reportAt(where, `${fault}; put 'run' before the command`);
  const line = lineOf(command.span, file);
  const advice = command.link.isPipeline
    ? `put the pipeline of line ${line} under 'run'`
    : `put 'run' before line ${line}`;
  const related = { ...command.span, message: "this is not under 'run'" };
  return { ...reportAt(where, `${fault}; ${advice}`), related };
}

export const stale: Rule = {
  name: 'stale',
  isDefault: true,
  needsDetail: true,
  summary: 'a check looks at old output; capture the new, or check the file that holds it',
  explanation: `A capture is a file that the script fills by redirecting a command's output. These slips leave a check
looking at an old one, or at none:

- A command's output is not captured, and a capture that has had its checks is checked once more: in the
  same way, against a new expectation, in a later test, negated, or after the same command again. That is
  fine where a job, a hook or a helper may have filled the file, where the command names it, and for a further
  look after a command that has a capture of its own.
- A test makes a capture that nothing reads, and then checks an older one of a similar name.
- A negated check reads a file that nothing writes, and that is named like a capture (\`err\`, \`list.out\`).`,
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
    explanation: `The result of \`run\` is checked where no run came before. Or a plain command follows a run that has been
judged, and then a check is repeated, or, after the same program or a set-up helper, asks for something to be
absent. A first check after tidying up is fine, and \`output=$(…)\` sets the result too.

\`$stderr\` and \`$stderr_lines\` are empty after a run without \`--separate-stderr\`.`,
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
