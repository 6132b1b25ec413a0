// Where a construct ends, found without parsing it.
import { Char, IS_SPACE, isBlank, isNameChar } from './chars';
import { checkNesting } from './limits';
import type { Source } from './source';

/**
 * Whether the `((` at `open` closes with `))`, as arithmetic does and `((a; b) | c)` does not.
 * Looking ahead, rather than trying both parses, keeps nested cases from taking exponential time.
 */
export function closesAsArithmetic(source: Source, open: number, end: number): boolean {
  const { codes } = source;
  let depth = 0;
  for (let pos = open + 2; pos < end; pos++) {
    switch (codes[pos]) {
      case Char.Backslash:
        pos++;
        break;
      case Char.Quote:
      case Char.DoubleQuote:
        pos = closingQuote(codes, pos, end);
        break;
      case Char.Hash:
        if (isBlank(codes[pos - 1]) || codes[pos - 1] === Char.Newline) return false;
        break;
      case Char.OpenParen:
        // `$((` spends two parentheses on one level.
        checkNesting(++depth >> 1);
        break;
      case Char.CloseParen:
        if (depth-- === 0) return pos + 1 < end && codes[pos + 1] === Char.CloseParen;
    }
  }
  return false;
}

/** Whether `((…))` starts with what can only be commands, as in `((cd a; b))`, which dash runs. */
export function startsWithCommands(source: Source, open: number, end: number): boolean {
  const { codes } = source;
  let previous: number = Char.OpenParen;
  for (let pos = open + 2; pos < end; pos++) {
    const code = codes[pos];
    if (isBlank(code) || code === Char.Newline) continue;
    if (code === Char.Semi) return true;
    if (code === Char.CloseParen || code === Char.Dollar || code === Char.Backquote) return false;
    if (isNameChar(code) && isNameChar(previous) && !isNameChar(codes[pos - 1])) return true;
    previous = code;
  }
  return false;
}

/** The `}` that ends the commands from `pos` on, or -1. */
export function closingBrace(source: Source, pos: number, end: number): number {
  const { codes } = source;
  for (let depth = 0; pos < end; pos++) {
    const code = codes[pos];
    if (code === Char.Backslash) pos++;
    else if (code === Char.Quote || code === Char.DoubleQuote) pos = closingQuote(codes, pos, end);
    else if (code === Char.Hash && IS_SPACE[codes[pos - 1]]) pos = source.find('\n', pos, end);
    else if (code === Char.OpenBrace) depth++;
    else if (code === Char.CloseBrace && depth-- === 0) return pos;
  }
  return -1;
}

function closingQuote(codes: Uint8Array, open: number, end: number): number {
  const quote = codes[open];
  let pos = open + 1;
  while (pos < end && codes[pos] !== quote) {
    pos += quote === Char.DoubleQuote && codes[pos] === Char.Backslash ? 2 : 1;
  }
  return pos;
}
