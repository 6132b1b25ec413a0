import { ALWAYS_TRUE } from '../harness/commands';
import { hasQuotedBodies } from '../harness/harness';
import { isShortIf } from '../model/conditionals';
import { findHelpers } from '../model/names/helpers';
import { nextStatement, type Scope } from '../model/scope';
import { FailureAnalysis } from '../model/status/can-fail';
import type { Statement } from '../parser/tree';
import { checkChain } from './amp';
import { checkLoop } from './loop';
import { checkMask } from './mask/forgiveness';
import { forNames, type Found, type Rule } from './rule';

function checkHelperChain(statement: Statement, scope: Scope): Found {
  if (!nextStatement(scope) || isShortIf(statement, scope.file.harness)) return;
  const canFail = new FailureAnalysis(scope, null).statementCanFail(statement);
  return canFail ? checkChain(statement, scope) : undefined;
}

export const helper: Rule = {
  name: 'helper',
  isDefault: false,
  summary: "code that a test calls ignores a failure; chain it with '&&' and guard its loops",
  explanation: `Applies \`amp\`, \`loop\` and \`mask\` to the code that tests run outside their bodies: the functions
that a test calls, directly or through others, and the strings given to \`test_when_finished\`,
\`test_atexit\` and \`test_lazy_prereq\`. A finding in a sourced library is reported there, once, unless the
library lies in another part of the project's tree, as the product's own shell code does.

Statements that cannot fail (\`name=$1\`, \`local x\`, \`shift\`), one-line conditionals
(\`test -n "$x" && option=-x\`) and functions that declare tests are left alone.`,
  bad: `check_entry () {
	frob lookup "$1" >actual
	test_cmp expect actual
}
test_expect_success 'finds it' 'check_entry x'`,
  good: `check_entry () {
	frob lookup "$1" >actual &&
	test_cmp expect actual
}
test_expect_success 'finds it' 'check_entry x'`,
  appliesTo: hasQuotedBodies,
  runsIn: ['helper'],
  visitors: {
    statement: checkHelperChain,
    loop: checkLoop,
    named: forNames(ALWAYS_TRUE, checkMask),
  },
  findUnits: findHelpers,
};
