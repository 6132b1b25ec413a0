// Here-docs and pipes that nothing reads.
import { roleOf } from '../../harness/command-table';
import { ALWAYS_TRUE } from '../../harness/commands';
import { SHARNESS_WORDS } from '../../harness/sharness';
import type { Scope, Unit } from '../../model/scope';
import type { Command, Link, Redirect } from '../../parser/tree';
import { operatorOf } from '../../parser/words';
import { reportAt, type Found } from '../rule';
import { unlessByExitStatus } from './check';
import { ignoresHeredoc, ignoresPipe } from './unread-input';

const INPUT_ADVICE = "hand it over as an argument, or with '-' where that stands for the input";
const NO_INPUT =
  "nothing reads this here-doc, as a body gets no input; write '-' for the body, or move it inside";

export function checkHeredoc(command: Command, scope: Scope): Found {
  const { name, redirects, source } = command;
  const input = name !== 'cat' && redirects.findLast(givesText);
  // One for `:` is a comment.
  if (!input || ALWAYS_TRUE.includes(name) || !ignoresHeredoc(command, scope.file)) return;
  const advice = roleOf(name) === 'printer' ? "write 'cat'" : INPUT_ADVICE;
  const message = `'${name}' reads no input here, so this text is lost; ${advice}`;
  const span = input.heredoc?.opener ?? { source, start: input.start, end: input.target.end };
  return unlessByExitStatus(reportAt(span, message), scope);
}

function givesText(redirect: Redirect): boolean {
  // Most are a lone `>`.
  return redirect.operatorEnd - redirect.start > 1 && /^0?<</.test(operatorOf(redirect));
}

export function checkPipeline({ last }: Link, scope: Scope): Found {
  // `frob | true` closes the pipe on purpose.
  if ((roleOf(last.name) ?? 'check') !== 'check' || !ignoresPipe(last, scope.file)) return;
  const message = `'${last.name}' reads no input here, so what is piped to it is lost; ${INPUT_ADVICE}`;
  return unlessByExitStatus(reportAt(last, message), scope);
}

export function checkHeredocsOfTests({ file }: Unit): Found {
  return file.script.tests
    .filter(({ isHeredoc, command }) => !isHeredoc && command.redirects.length > 0)
    .flatMap(({ command }) =>
      SHARNESS_WORDS.testFunctions.includes(command.name) ? command.redirects : [],
    )
    .flatMap(({ heredoc }) => (heredoc ? reportAt(heredoc.opener, NO_INPUT) : []));
}
