import { Char } from '../lexer/chars';
import { literalValue } from '../lexer/unquote';
import type { Command, Redirect } from '../parser/tree';
import { operatorOf } from '../parser/words';

export type Descriptor = 1 | 2;
/** Somewhere that can be read later, nowhere, or one of the descriptors that the command was given. */
export type Destination = Descriptor | 'kept' | 'lost';

export function redirectsInput({ redirects }: Command): boolean {
  return redirects.some((redirect) => /^0?</.test(operatorOf(redirect)));
}

export function redirectsOutput({ redirects }: Command): boolean {
  return redirects.some((redirect) => writes(redirect, 1));
}

/** Whether a file keeps what the command prints. */
export function keepsOutput(command: Command): boolean {
  return followOutput(command, 1) === 'kept';
}

/** Where a command's redirections send what is written to `descriptor`. */
export function followOutput({ redirects }: Command, descriptor: Descriptor): Destination {
  for (let index = redirects.length - 1; index >= 0; index--) {
    const redirect = redirects[index];
    if (!writes(redirect, descriptor)) continue;
    const target = literalValue(redirect.target);
    if (!operatorOf(redirect).endsWith('&')) return target === '/dev/null' ? 'lost' : 'kept';
    if (target !== '1' && target !== '2') return target === '-' ? 'lost' : 'kept';
    descriptor = target === '1' ? 1 : 2;
  }
  return descriptor;
}

/** By `>`, `1>`, `2>` or `&>`, with whatever follows the `>`. */
function writes({ target, start }: Redirect, descriptor: Descriptor): boolean {
  const { text } = target.source;
  if (text[start] === '>') return descriptor === 1;
  return text[start + 1] === '>' && (text[start] === '&' || text[start] === `${descriptor}`);
}

/** What a redirection does to its file, if it changes it. */
export function redirectKind({ target, operatorEnd }: Redirect): 'write' | 'append' | null {
  const before = target.source.codes[operatorEnd - 2];
  const last = target.source.codes[operatorEnd - 1];
  if (last !== Char.Pipe && (last !== Char.Greater || before === Char.Less)) return null;
  return last === Char.Greater && before === Char.Greater ? 'append' : 'write';
}
