import { checkSize, readSome } from '../files/read';
import { print } from './output';

const CHUNK_SIZE = 64 * 1024;

/** Remembers what it has read: an editor replaces its buffer with whatever `--fix -` prints. */
export class StandardInput {
  private readonly chunks: Buffer[] = [];
  private hasEnded = false;
  private isHandedBack = false;

  read(): Uint8Array {
    for (let size = 0; !this.hasEnded;) checkSize((size += this.readChunk()));
    return new Uint8Array(Buffer.concat(this.chunks));
  }

  /** Prints `repaired`, or else the input as it came, whatever its size. Only the first call does. */
  async handBack(repaired?: Uint8Array): Promise<void> {
    if (this.isHandedBack) return;
    this.isHandedBack = true;
    if (repaired) return print('stdout', repaired);
    // All is read first, as the caller may not start reading before it has finished writing.
    while (!this.hasEnded) this.readChunk();
    for (const chunk of this.chunks) await print('stdout', chunk);
  }

  private readChunk(): number {
    const buffer = Buffer.allocUnsafe(CHUNK_SIZE);
    const size = readSome(0, buffer, 0);
    this.hasEnded = size === 0;
    this.chunks.push(Buffer.from(buffer.subarray(0, size)));
    return size;
  }
}
