import type { SemanticTokens, SemanticTokensDelta } from 'vscode-languageserver';
import { FIELDS } from './semantic-tokens';

/** The last tokens of each document. Sending them all again would take longer than finding them. */
export class SentTokens {
  private readonly sent = new Map<string, { resultId: string; data: Uint32Array }>();
  private results = 0;

  whole(uri: string, data: Uint32Array): SemanticTokens {
    return { resultId: this.remember(uri, data), data: Array.from(data) };
  }

  /** One edit, from the first token that differs to the last. */
  since(resultId: string, uri: string, data: Uint32Array): SemanticTokens | SemanticTokensDelta {
    const last = this.sent.get(uri);
    if (!last || last.resultId !== resultId) return this.whole(uri, data);
    const old = last.data;
    const shared = Math.min(old.length, data.length);
    let start = 0;
    while (start < shared && old[start] === data[start]) start++;
    start -= start % FIELDS;
    let kept = 0;
    while (start + kept < shared && old[old.length - kept - 1] === data[data.length - kept - 1]) {
      kept++;
    }
    kept -= kept % FIELDS;
    const edit = {
      start,
      deleteCount: old.length - kept - start,
      data: Array.from(data.subarray(start, data.length - kept)),
    };
    return { resultId: this.remember(uri, data), edits: [edit] };
  }

  forget(uri: string): void {
    this.sent.delete(uri);
  }

  private remember(uri: string, data: Uint32Array): string {
    const resultId = String(++this.results);
    this.sent.set(uri, { resultId, data });
    return resultId;
  }
}
