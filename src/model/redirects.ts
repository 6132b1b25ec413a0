import { literalValue } from '../lexer/unquote';
import type { Command, Redirect } from '../parser/tree';
import { operatorOf } from '../parser/words';

export function redirectsInput({ redirects }: Command): boolean {
  return redirects.some((redirect) => /^0?</.test(operatorOf(redirect)));
}

export function redirectsOutput({ redirects }: Command): boolean {
  return redirects.some((redirect) => writes(redirect, 1));
}

export type Descriptor = 1 | 2;

/**
 * Where a command's redirections send what is written to `descriptor`: somewhere that can be read
 * later, nowhere, or on to one of the descriptors that the command was given.
 */
export function followOutput(
  { redirects }: Command,
  descriptor: Descriptor,
): Descriptor | 'kept' | 'lost' {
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
