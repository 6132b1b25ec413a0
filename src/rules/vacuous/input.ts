// The part of `vacuous` on here-docs and pipes that nothing reads.
import { ignoresHeredoc, ignoresPipe } from './unread-input';
import type { Scope, Unit } from '../../model/scope';
import { ECHOES, NEVER_READS_INPUT } from '../../harness/arguments';
import { ALWAYS_TRUE, TESTS } from '../../harness/commands';
import { SHARNESS_WORDS } from '../../harness/sharness';
import type { Link, Redirect, SimpleCommand } from '../../parser/tree';
import { operatorOf } from '../../parser/words';
import { reportAt, type Found } from '../rule';

const INPUT_ADVICE = "hand it over as an argument, or with '-' where that stands for the input";

export function checkHeredoc(command: SimpleCommand, { unit }: Scope): Found {
  const { name, redirects } = command;
  // Nearly all here-docs are for `cat`.
  if (redirects.length === 0 || name === 'cat') return;
  const input = redirects.findLast(givesText);
  // One for `:` is a comment.
  if (!input || ALWAYS_TRUE.includes(name) || !ignoresHeredoc(command, unit.file)) return;
  const { source, end } = input.target;
  const advice = ECHOES.includes(name) ? "write 'cat'" : INPUT_ADVICE;
  return reportAt(
    input.heredoc?.opener ?? { source, start: input.start, end },
    `'${name}' reads no input here, so this text is lost; ${advice}`,
  );
}

function givesText(redirect: Redirect): boolean {
  // Most are a lone `>`.
  return redirect.operatorEnd - redirect.start > 1 && /^0?<</.test(operatorOf(redirect));
}

export function checkPipeline({ commands }: Link, { unit }: Scope): Found {
  const last = commands[commands.length - 1];
  if (last.type !== 'simple') return;
  // `frob | true` closes the pipe on purpose.
  const isNoCheck = NEVER_READS_INPUT.has(last.name) && !TESTS.includes(last.name);
  if (isNoCheck || !ignoresPipe(last, unit.file)) return;
  return reportAt(
    last,
    `'${last.name}' reads no input here, so what is piped to it is lost; ${INPUT_ADVICE}`,
  );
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
