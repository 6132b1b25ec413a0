// The builtins and standard tools that fail only when something has gone wrong.
import { textOf } from '../lexer/source';
import type { Invocation } from '../model/commands/invocation';

/** `read`, `shift`, `let`, `kill`, `expr`, `ls`, `find` and `rmdir` are not among them. */
const RELIABLE: ReadonlySet<string> = new Set([
  ':', 'true', 'echo', 'printf', 'pwd', 'seq', 'basename', 'dirname', 'date', 'uname', 'sleep', 'sync', 'mktemp',
  'cd', 'pushd', 'popd', 'set', 'unset', 'export', 'local', 'declare', 'typeset', 'readonly', 'trap', 'umask', '.', 'source',
  'cp', 'mv', 'ln', 'install', 'mkdir', 'mkfifo', 'touch', 'truncate', 'chmod', 'tar', 'gzip', 'gunzip',
]); // prettier-ignore

export function isReliable(call: Invocation): boolean {
  if (call.name === 'rm') return call.has('force');
  if (call.name === 'wait') return call.words.length === 0;
  // `declare -p name` and `declare -F name` ask whether there is one.
  if (call.spec?.role === 'declaration') {
    return !call.options.some(({ name }) => /^-[pfF]$/.test(name));
  }
  if (call.spec?.role === 'filter') return !call.has('asks') && !setsOwnStatus(call);
  return RELIABLE.has(call.name) && !sparesOldFile(call);
}

/** `cp -n` and `mv -n` may fail where they leave a file alone. */
function sparesOldFile({ name, options }: Invocation): boolean {
  const isCopy = name === 'cp' || name === 'mv';
  return isCopy && options.some((option) => /^-(?:n|-no-clobber)$/.test(option.name));
}

/** `awk '… exit 1'` and `sed '/x/q1'` */
function setsOwnStatus(call: Invocation): boolean {
  return call
    .wordsFor('script')
    .some((word) => /\bexit\b|[qQ] ?[1-9]|halt_error/.test(textOf(word)));
}
