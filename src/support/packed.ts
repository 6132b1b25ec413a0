import type * as v8 from 'node:v8';
import type * as zlib from 'node:zlib';

/** Plain data, compressed and outside the heap. */
export type Packed<Value> = Uint8Array & { readonly holds?: Value };

export function pack<Value>(value: Value): Packed<Value> {
  const bytes = (require('node:v8') as typeof v8).serialize(value);
  // The copy lets go of zlib's larger buffer.
  return new Uint8Array((require('node:zlib') as typeof zlib).deflateRawSync(bytes, { level: 1 }));
}

export function unpack<Value>(packed: Packed<Value>): Value {
  const bytes = (require('node:zlib') as typeof zlib).inflateRawSync(packed);
  return (require('node:v8') as typeof v8).deserialize(bytes) as Value;
}
