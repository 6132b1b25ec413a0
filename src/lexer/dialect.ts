/** `sh` is also any that is not known. */
export type Shell = 'bash' | 'ksh' | 'sh';

/** By the `#!` line, or else by the ending of the file's name. */
export function shellNamedBy(text: string, path: string): Shell {
  const named = /^\ufeff?#!.*/.exec(text)?.[0] ?? /\.\w+$/.exec(path)?.[0] ?? '';
  if (/\bbash\b/.test(named)) return 'bash';
  return /\bksh(?:93|lib)?\b/.test(named) ? 'ksh' : 'sh';
}
