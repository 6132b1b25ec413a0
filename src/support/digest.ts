import type * as crypto from 'node:crypto';

/** SHA-256, as 64 hexadecimal digits. */
export function digestOf(data: string | Uint8Array): string {
  return (require('node:crypto') as typeof crypto).hash('sha256', data);
}
