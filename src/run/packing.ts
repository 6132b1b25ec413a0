// A report holds its whole script until the run ends, and V8 lets its heap grow to four times what
// it holds. So in a large run, reports wait compressed and outside the heap.
import type * as v8 from 'node:v8';
import type * as zlib from 'node:zlib';
import type { FileReport } from '../report/model';
import type { Outcome } from './job';

export interface PackedOutcome extends Outcome {
  /** Takes the place of `report`. */
  readonly packedReport?: Uint8Array;
}

export function pack(outcome: Outcome): PackedOutcome {
  if (!outcome.report?.text) return outcome;
  const bytes = (require('node:v8') as typeof v8).serialize(outcome.report);
  const packed = (require('node:zlib') as typeof zlib).deflateRawSync(bytes, { level: 1 });
  // The copy lets go of zlib's larger buffer.
  return { ...outcome, report: null, packedReport: new Uint8Array(packed) };
}

export function unpack({ packedReport, ...outcome }: PackedOutcome): Outcome {
  if (!packedReport) return outcome;
  const bytes = (require('node:zlib') as typeof zlib).inflateRawSync(packedReport);
  return { ...outcome, report: (require('node:v8') as typeof v8).deserialize(bytes) as FileReport };
}
