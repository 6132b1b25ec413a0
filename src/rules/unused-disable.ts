import type { ScriptFile } from '../model/script-file';
import type { Span } from '../lexer/source';
import { didYouMean } from '../support/spelling';
import { reportAt, type Report, type Rule } from './rule';

/** A `# chainlint disable=` comment, or one that looks like it. */
export interface DisableComment {
  readonly comment: Span;
  readonly rules: readonly string[];
  readonly isUnderstood: boolean;
  isUsed: boolean;
}

const NOT_UNDERSTOOD = "this comment is not understood; write '# chainlint disable=RULE,RULE'";

/** Runs after the walk, once it is known which comments have silenced something. */
export function checkDirective(
  directive: DisableComment,
  { settings, script }: ScriptFile,
  ruleNames: readonly string[],
): Report | undefined {
  const { comment, rules, isUnderstood, isUsed } = directive;
  if (!isUnderstood) return reportAt(comment, NOT_UNDERSTOOD);
  const stranger = rules.find((name) => name !== 'all' && !ruleNames.includes(name));
  if (stranger !== undefined) {
    return reportAt(comment, `'${stranger}' is not a rule${didYouMean(stranger, ruleNames)}`);
  }
  // A run that has the rule on, or a script that calls into this library, may need the comment.
  const isJudged = (name: string): boolean =>
    name === 'all' || (settings.rules.has(name) && (name !== 'helper' || script.tests.length > 0));
  if (!isUsed && rules.every(isJudged)) {
    return reportAt(comment, 'this comment silences nothing; remove it');
  }
}

export const unusedDisable: Rule = {
  name: 'unused-disable',
  isDefault: true,
  needsDetail: true,
  summary: "a '# chainlint disable=' comment silences nothing; remove it or mend its spelling",
  explanation: `A disable comment that has outlived its finding would hide the next one, and one that is misspelt,
such as \`# chainlint-ignore amp\`, never worked. A comment for a rule that is off in this run is left alone.`,
  bad: `test_expect_success 'frobs' '
	frob one && # chainlint disable=amp
	frob two
'`,
  good: `test_expect_success 'frobs' '
	frob one # chainlint disable=amp fails on old kernels
	frob two
'`,
  runsIn: [],
  visitors: {},
};
