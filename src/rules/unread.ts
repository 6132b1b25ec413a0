import { STEPS_TO_A_CHECK } from '../model/files/checks';
import { oldChecks } from '../model/files/old-captures';
import {
  expectationChecked,
  likelyExpectation,
  unreadExpectations,
  type UnreadWrite,
} from '../model/files/unread-writes';
import { misdirectedChecks } from '../model/files/wrong-files';
import type { Step } from '../model/order/step';
import { hasStepIn } from '../model/order/stretches';
import { loopsThatIgnoreTheirVariable } from '../model/variables/unused-loop-variables';
import type { Unit } from '../model/scope';
import { lineOf, perFile, type ScriptFile } from '../model/script-file';
import { textOf } from '../lexer/source';
import { unquotedText } from '../lexer/unquote';
import type { Loop } from '../parser/tree';
import { reportAt, type Found, type Report, type Rule } from './rule';

function checkScript({ file }: Unit): Found {
  const writes = unreadExpectations(file).filter((unread) => !isReportedAsStale(unread, file));
  return [
    ...writes.map((unread) => reportWrite(unread, file)),
    ...loopsThatIgnoreTheirVariable(file).map(reportLoop),
  ];
}

/** A test that checks an earlier test's pair of files has made one slip, not two. */
function isReportedAsStale({ write }: UnreadWrite, file: ScriptFile): boolean {
  if (!file.settings.rules.has('stale')) return false;
  const { index, region } = write.step;
  const upTo = Math.min((region.closest('test')?.end ?? 0) - 1, index + STEPS_TO_A_CHECK);
  return hasStepIn(staleComparisons(file), { after: index, upTo });
}

const staleComparisons = perFile((file: ScriptFile): Step[] =>
  [
    ...misdirectedChecks(file).map(({ check }) => check),
    ...oldChecks(file).map(({ check }) => check.step),
  ]
    .filter((check) => expectationChecked(check, file))
    .sort((one, other) => one.index - other.index),
);

function reportWrite({ write, overwrite }: UnreadWrite, file: ScriptFile): Report {
  const { word, name } = write;
  const likely = likelyExpectation(write, file);
  if (likely) {
    const meant = unquotedText(likely);
    const message = `nothing reads '${name}', and line ${lineOf(likely, file)} compares an older '${meant}'; give both one name`;
    const suggestion = { ...word, text: meant };
    return {
      ...reportAt(word, message),
      related: { ...likely, message: `'${meant}' is compared here` },
      suggestion,
    };
  }
  const advice = 'add the comparison, or remove the write';
  if (!overwrite) return reportAt(word, `nothing ever reads '${name}'; ${advice}`);
  const message = `'${name}' is overwritten on line ${lineOf(overwrite.word, file)} before anything reads it; ${advice}`;
  return {
    ...reportAt(word, message),
    related: { ...overwrite.word, message: `'${name}' is overwritten here` },
  };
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
