// Which files a command reads and writes by name.
import { commandsWhere, roleOf } from '../../harness/command-table';
import type { Command, Word } from '../../parser/tree';
import { operatorOf, wordsOf } from '../../parser/words';
import { invocationOf, readAs } from '../commands/invocation';
import type { Step } from '../order/step';
import { keepsOutput, redirectKind } from '../redirects';
import { isPlainTool } from './program';

const WRITES_FILES = new Set(
  commandsWhere(({ operands = [], lastOperand, options }) =>
    [...operands, lastOperand, options?.output && 'output'].includes('output'),
  ),
);

/** The one file that a command is sure to replace, apart from redirections: `cp a b`, `sort -o b a`. */
export function fileReplacedBy(command: Command): Word | undefined {
  if (!WRITES_FILES.has(command.name)) return;
  const invocation = invocationOf(command);
  const { operands, options, spec } = invocation;
  // `cp -r a b` and `cp a b c` fill a directory, and `cp -n a b` may do nothing.
  const isUnsure = operands.length > 2 || options.some(({ meaning }) => meaning !== 'force');
  if (spec?.role === 'file tool' && isUnsure) return;
  const outputs = invocation.wordsFor('output');
  return outputs.length === 1 ? outputs[0] : undefined;
}

/** Whether the step leaves the files that it names as they are. */
export function onlyReads(step: Step): boolean {
  const { name, harness } = step;
  if (harness.fileChecks.has(name) || harness.printers.includes(name)) return true;
  const isReader = isPlainTool(name) && /check|filter|printer/.test(roleOf(name) ?? '');
  return isReader && step.invocation.wordsFor('output', 'edited').length === 0;
}

/** Whether the step is there for its verdict on a file. */
export function checksFile(step: Step): boolean {
  const isCheck = step.harness.fileChecks.has(step.name) || step.name === 'jq';
  return isCheck && !step.isIn('condition') && !step.link.commands.some(keepsOutput);
}

/** The files that such a check looks at. A harness's own takes them as `grep` or `diff` does, or last. */
export function filesCheckedBy({ name, command, harness, invocation }: Step): Word[] {
  const isGrep = harness.greps.includes(name);
  const isKnown = isGrep || harness.comparisons.has(name) || invocation.spec;
  const call = readAs(isGrep ? 'grep' : 'diff', invocation);
  const operands = isKnown ? call.operandsFor('input') : call.words.slice(-1);
  const inputs = command.redirects.filter((redirect) => operatorOf(redirect) === '<');
  return [...operands, ...inputs.map(({ target }) => target)];
}

/** The words by which a command may name a file, apart from where its output goes. */
export function fileWordsOf(command: Command): Word[] {
  const words =
    command.type === 'simple'
      ? wordsOf(command).concat(command.assignments)
      : command.words.slice(command.type === 'loop' ? 1 : 0);
  const inputs = command.redirects.filter((each) => !each.heredoc && !redirectKind(each));
  return words.concat(inputs.map(({ target }) => target));
}
