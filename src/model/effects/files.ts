// Which files a command reads and writes by name.
import { commandsWhere, roleOf, specOf } from '../../harness/command-table';
import { Char } from '../../lexer/chars';
import { textOf } from '../../lexer/source';
import type { Command, Redirect, Word } from '../../parser/tree';
import { operatorOf, wordsOf } from '../../parser/words';
import { Invocation, invocationOf } from '../commands/invocation';
import type { Step } from '../order/step';
import { followOutput } from '../redirects';
import { isPlainTool } from './program';

const WRITES_FILES = new Set(
  commandsWhere(({ operands = [], lastOperand, options }) =>
    [...operands, lastOperand, options?.output && 'output'].includes('output'),
  ),
);

export function redirectKind({ target, operatorEnd }: Redirect): 'write' | 'append' | null {
  const before = target.source.codes[operatorEnd - 2];
  const last = target.source.codes[operatorEnd - 1];
  if (last !== Char.Pipe && (last !== Char.Greater || before === Char.Less)) return null;
  return last === Char.Greater && before === Char.Greater ? 'append' : 'write';
}

/** The one file that a command is sure to replace, apart from redirections: `cp a b`, `sort -o b a`. */
export function fileReplacedBy(command: Command): Word | undefined {
  if (command.type !== 'simple' || !WRITES_FILES.has(command.name)) return;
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

/** Whether a command of the pipeline sends its output to a file. */
export function keepsOutput({ link }: Step): boolean {
  return link.commands.some((each) => followOutput(each, 1) === 'kept');
}

/** Whether the step is there for its verdict on a file. */
export function checksFile(step: Step): boolean {
  const isCheck = step.harness.fileChecks.has(step.name) || step.name === 'jq';
  return isCheck && !step.isIn('condition') && !keepsOutput(step);
}

/** The files that such a check looks at. A harness's own takes them as `grep` or `diff` does, or last. */
export function filesCheckedBy({ name, command, harness, invocation }: Step): Word[] {
  const words = invocation.words.filter((word, index) => index > 0 || textOf(word) !== '!');
  const like = harness.greps.includes(name) ? 'grep' : harness.comparisons.has(name) ? 'diff' : '';
  const spec = invocation.spec ?? specOf(like);
  const operands = spec
    ? new Invocation(name, words, null, spec).operandsFor('input')
    : words.slice(-1);
  const inputs = command.redirects.filter((redirect) => operatorOf(redirect) === '<');
  return [...operands, ...inputs.map(({ target }) => target)];
}

/** The words by which a command may name a file, apart from where its output goes. */
export function fileWordsOf(command: Command): Word[] {
  let words: Word[] = [];
  if (command.type === 'simple') words = wordsOf(command).concat(command.assignments);
  else words = command.words.slice(command.type === 'loop' ? 1 : 0);
  for (const redirect of command.redirects) {
    if (!redirect.heredoc && !redirectKind(redirect)) words.push(redirect.target);
  }
  return words;
}
