import { soleSimpleCommand } from '../parser/traverse';
import type { SimpleCommand } from '../parser/tree';
import { forNames, reportAt, type Report, type Rule, type Scope } from './rule';
import { leaves } from './shared/jumps';
import { isUnknownCode, wrapInBraces } from './shared/repairs';
import { currentLink, currentStatement } from './shared/surroundings';

export const ALWAYS_TRUE = ['true', ':'];

export function checkMask(command: SimpleCommand, scope: Scope): Report | undefined {
  const link = currentLink(scope);
  if (link.operator !== '||' || soleSimpleCommand(link) !== command) return;
  const { links, broken } = currentStatement(scope);
  let first = scope.linkIndex - 1;
  for (; links[first].operator === '||'; first--) {
    // An earlier `|| true` has its own finding, and after a guard nothing is left to forgive.
    const name = soleSimpleCommand(links[first])?.name ?? '';
    if (ALWAYS_TRUE.includes(name) || leaves(links[first], scope.unit.file.settings)) return;
  }
  if (first === 0 || broken) return;
  const message = `'|| ${command.name}' also forgives every step before it in the chain; write '{ step || ${command.name}; }'`;
  const fix = isUnknownCode(links[first]) ? null : { edits: wrapInBraces(links[first], link) };
  return reportAt(command, message, fix);
}

export const mask: Rule = {
  name: 'mask',
  isDefault: true,
  summary: "'|| true' forgives the whole chain before it; write '{ step || true; }'",
  explanation: `\`&&\` and \`||\` bind equally and group from the left, so in \`a && b || true && c\` the \`true\` also
answers for \`a\`. Braces keep it to the step that may fail.`,
  bad: `test_expect_success 'starts clean' '
	cd work &&
	frob unset colour || true &&
	frob verify
'`,
  good: `test_expect_success 'starts clean' '
	cd work &&
	{ frob unset colour || true; } &&
	frob verify
'`,
  runsIn: ['test'],
  visitors: { named: forNames(ALWAYS_TRUE, checkMask) },
};
