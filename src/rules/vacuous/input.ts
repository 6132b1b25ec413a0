// Here-docs and pipes that nothing reads.
import { ignoresHeredoc, ignoresPipe } from './unread-input';
import type { Scope, Unit } from '../../model/scope';
import { specOf } from '../../harness/command-table';
import { ALWAYS_TRUE } from '../../harness/commands';
import { SHARNESS_WORDS } from '../../harness/sharness';
import type { Link, Redirect, SimpleCommand } from '../../parser/tree';
import { operatorOf } from '../../parser/words';
import { reportAt, type Found } from '../rule';
import { unlessByExitStatus } from './check';

const INPUT_ADVICE = "hand it over as an argument, or with '-' where that stands for the input";

export function checkHeredoc(command: SimpleCommand, scope: Scope): Found {
  const { name, redirects } = command;
  const input = redirects.length > 0 && name !== 'cat' && redirects.findLast(givesText);
  // One for `:` is a comment.
  if (!input || ALWAYS_TRUE.includes(name) || !ignoresHeredoc(command, scope.unit.file)) return;
  const { source, end } = input.target;
  const advice = specOf(name)?.role === 'printer' ? "write 'cat'" : INPUT_ADVICE;
  const message = `'${name}' reads no input here, so this text is lost; ${advice}`;
  const span = input.heredoc?.opener ?? { source, start: input.start, end };
  return unlessByExitStatus(reportAt(span, message), scope);
}

function givesText(redirect: Redirect): boolean {
  // Most are a lone `>`.
  return redirect.operatorEnd - redirect.start > 1 && /^0?<</.test(operatorOf(redirect));
}

export function checkPipeline({ commands }: Link, scope: Scope): Found {
  const last = commands[commands.length - 1];
  if (last.type !== 'simple') return;
  // `frob | true` closes the pipe on purpose.
  const isNoCheck = (specOf(last.name)?.role ?? 'check') !== 'check';
  if (isNoCheck || !ignoresPipe(last, scope.unit.file)) return;
  const message = `'${last.name}' reads no input here, so what is piped to it is lost; ${INPUT_ADVICE}`;
  return unlessByExitStatus(reportAt(last, message), scope);
}

export function checkHeredocsOfTests({ file }: Unit): Found {
  const message =
    "nothing reads this here-doc, as a body gets no input; write '-' for the body, or move it inside";
  return file.script.tests
    .filter(
      ({ isHeredoc, command }) =>
        !isHeredoc &&
        command.redirects.length > 0 &&
        SHARNESS_WORDS.testFunctions.includes(command.name),
    )
    .flatMap(({ command }) =>
      command.redirects.flatMap(({ heredoc }) =>
        heredoc ? reportAt(heredoc.opener, message) : [],
      ),
    );
}
