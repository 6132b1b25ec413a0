import { isAscii, isUtf8 } from 'node:buffer';
import { UsageError } from '../support/errors';

const SAMPLE_SIZE = 8000;
/** In bytes read as Latin-1: one well-formed UTF-8 sequence, or else one stray byte. */
const NON_ASCII_BYTES =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{2}|[\x80-\xff]/g;

export interface Decoded {
  /** With its byte-order mark and line ends, if it has them. */
  readonly text: string;
  /** The very bytes that were decoded, if they are all ASCII. */
  readonly ascii?: Uint8Array;
  /** The bytes of a repaired text, in which only ASCII has changed. */
  readonly encode: (text: string) => Buffer;
}

const encodeUtf8 = (text: string): Buffer => Buffer.from(text);

export function decode(bytes: Buffer): Decoded {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return decodeUtf16(bytes, (units) => units);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    return decodeUtf16(bytes, (units) => Buffer.from(units).swap16());
  }
  refuseBinary(bytes);
  if (isAscii(bytes)) return { text: bytes.toString('latin1'), ascii: bytes, encode: encodeUtf8 };
  return isUtf8(bytes) ? { text: bytes.toString(), encode: encodeUtf8 } : decodeMixed(bytes);
}

/** To the shell such a script is one line, as a rule one comment, and so would pass unchecked. */
export function refuseBareCarriageReturns(text: string): void {
  const firstNewline = text.indexOf('\n');
  const isOneLine = firstNewline < 0 || firstNewline === text.length - 1;
  if (isOneLine && /\r[^\r\n]/.test(text)) {
    throw new UsageError('ends its lines with CR alone, which no shell reads; convert them to LF');
  }
}

function decodeUtf16(bytes: Buffer, reorder: (units: Buffer) => Buffer): Decoded {
  if (bytes.length % 2 !== 0) {
    throw new UsageError('starts as UTF-16 but has an odd number of bytes; it may be cut short');
  }
  const text = reorder(bytes).toString('utf16le');
  if (text.slice(0, SAMPLE_SIZE).includes('\0')) {
    throw new UsageError('is a binary file or UTF-32, not a shell script');
  }
  return { text, encode: (repaired) => reorder(Buffer.from(repaired, 'utf16le')) };
}

/** UTF-8 where it is well-formed and Latin-1 elsewhere. Each piece goes back as it came. */
function decodeMixed(bytes: Buffer): Decoded {
  const originals: string[] = [];
  const text = bytes.toString('latin1').replace(NON_ASCII_BYTES, (piece) => {
    originals.push(piece);
    return piece.length === 1 ? piece : Buffer.from(piece, 'latin1').toString();
  });
  const encode = (repaired: string): Buffer => {
    let next = 0;
    return Buffer.from(
      repaired.replace(/[\x80-\u{10ffff}]/gu, () => originals[next++]),
      'latin1',
    );
  };
  return { text, encode };
}

/** A NUL means binary, as it does to Git, unless the rest is plainly a script. */
function refuseBinary(bytes: Buffer): void {
  const firstNul = bytes.indexOf(0);
  if (firstNul < 0 || firstNul >= SAMPLE_SIZE) return;
  const sample = bytes.subarray(0, SAMPLE_SIZE);
  const controls = sample.filter((byte) => byte < 9 || (byte > 13 && byte < 27)).length;
  if (/^#!|^\s*test_\w+ /m.test(sample.toString('latin1')) && controls * 20 < sample.length) return;
  throw new UsageError(
    'is a binary file (or UTF-16 without a byte-order mark), not a shell script',
  );
}
