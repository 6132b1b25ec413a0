import type { ScriptFile } from '../model/script-file';
import type { Span } from '../lexer/source';
import { didYouMean } from '../support/spelling';
import { reportAt, type Report, type Rule } from './rule';

/** A `# chainlint disable=` comment. */
export interface DisableComment {
  readonly comment: Span;
  readonly rules: readonly string[];
  isUsed: boolean;
}

/** Runs after the walk, once it is known which comments have silenced something. */
export function checkDirective(
  directive: DisableComment,
  { settings, script }: ScriptFile,
  ruleNames: readonly string[],
): Report | undefined {
  const { comment, rules, isUsed } = directive;
  if (rules.length === 0) {
    return reportAt(comment, "this comment names no rule; write '# chainlint disable=RULE'");
  }
  const stranger = rules.find((name) => name !== 'all' && !ruleNames.includes(name));
  if (stranger !== undefined) {
    return reportAt(comment, `'${stranger}' is not a rule${didYouMean(stranger, ruleNames, 20)}`);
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
  summary: "a '# chainlint disable=' comment silences nothing; remove it or mend the rule's name",
  explanation: `A disable comment that has outlived its finding would hide the next one, and one with a misspelt
name never worked. A comment for a rule that is off in this run is left alone.`,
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
