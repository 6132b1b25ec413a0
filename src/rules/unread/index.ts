import { textOf } from '../../lexer/source';
import { literalValue, unquotedText } from '../../lexer/unquote';
import { filesCheckedBy } from '../../model/effects/files';
import type { DeadWrite } from '../../model/files/dead-writes';
import { lastWriteBefore } from '../../model/files/history';
import { baseName } from '../../model/order/paths';
import type { Step } from '../../model/order/step';
import type { Unit } from '../../model/scope';
import { lineOf, perFile } from '../../model/script-file';
import type { Loop, Word } from '../../parser/tree';
import { reportAt, reportPair, suggesting, type Found, type Report, type Rule } from '../rule';
import { checksAfter } from '../stale/captures';
import { isExpectation } from '../stale/file-names';
import { oldChecks } from '../stale/old-captures';
import { misdirectedChecks } from '../stale/wrong-files';
import { unreadExpectations } from './expectations';
import { loopsThatIgnoreTheirVariable } from './loops';

function checkScript({ file }: Unit): Found {
  const writes = unreadExpectations(file).filter(({ write }) => !isReportedAsStale(write.step));
  return [...writes.map(reportWrite), ...loopsThatIgnoreTheirVariable(file).map(reportLoop)];
}

function expectationIn(check: Step): Word | undefined {
  return filesCheckedBy(check).find((word) => isExpectation(literalValue(word) ?? ''));
}

/** A test that checks an earlier test's pair of files has made one slip, not two. */
function isReportedAsStale(step: Step): boolean {
  const isStale = (check: Step): boolean =>
    !!expectationIn(check) && staleChecks(step.file).has(check);
  return step.file.settings.rules.has('stale') && checksAfter(step).some(isStale);
}

const staleChecks = perFile(
  (file) => new Set([...oldChecks(file), ...misdirectedChecks(file)].map(({ check }) => check)),
);

function reportWrite({ write: { word, name, step }, overwrite }: DeadWrite): Report {
  // The same test may go on to compare an expectation that it did not write.
  for (const check of checksAfter(step)) {
    const likely = expectationIn(check);
    const meant = likely ? unquotedText(likely) : '';
    if (!likely || lastWriteBefore(baseName(meant), check)?.step.test === step.test) continue;
    const message = `nothing reads '${name}', and line ${lineOf(likely, step.file)} compares an older '${meant}'; give both one name`;
    return suggesting(
      meant,
      word,
      reportPair(word, message, likely, `'${meant}' is compared here`),
    );
  }
  const advice = 'add the comparison, or remove the write';
  if (!overwrite) return reportAt(word, `nothing ever reads '${name}'; ${advice}`);
  const message = `'${name}' is overwritten on line ${lineOf(overwrite.word, step.file)} before anything reads it; ${advice}`;
  return reportPair(word, message, overwrite.word, `'${name}' is overwritten here`);
}

function reportLoop({ words, start }: Loop): Report {
  const message = `this loop never uses '$${textOf(words[0])}', so every round is the same; use it, or drop the loop`;
  return reportAt({ ...words[words.length - 1], start }, message);
}

export const unread: Rule = {
  name: 'unread',
  isDefault: true,
  needsDetail: true,
  summary: 'something is prepared and never used; add the check that was meant, or remove it',
  explanation: `An expectation is written, and nothing names it before it is overwritten or the script ends. An
expectation is a file whose name has \`expect\`, \`expected\` or \`exp\` as a part, or a slip of one such as
\`expcet\`. Emptying a file is not reported, nor is any other capture: \`>out\` is often only a silencer. A test
with prerequisites overwrites only for a test that has them too.

A \`for\` loop over different values, or over an array, that never uses its variable, itself or through a function, is
reported too. Counting, as in \`1 2 3\` or \`$(test_seq 5)\`, is fine.`,
  bad: `test_expect_success 'shows the colour' '
	echo red >expect &&
	frob show colour >actual
'`,
  good: `test_expect_success 'shows the colour' '
	echo red >expect &&
	frob show colour >actual &&
	test_cmp expect actual
'`,
  runsIn: ['script'],
  visitors: { unit: checkScript },
};
