import { addTo } from './multimap';

const WORD = /[a-z\d]+/gi;
/** An index costs as much as this many scans of the text. */
const SCANS_BEFORE_INDEX = 32;

/** Finds many names in one text, in linear time. It may miss a name that is part of a longer word. */
export class TextSearch {
  private scans = 0;
  private offsetsByWord: Map<string, number[]> | undefined;

  constructor(private readonly text: string) {}

  offsetsOf(name: string): number[] {
    const words = [...name.matchAll(WORD)];
    if (++this.scans <= SCANS_BEFORE_INDEX || words.length === 0) return this.scan(name);
    const index = (this.offsetsByWord ??= this.indexWords());
    const [rarest] = words
      .map((word) => ({ start: word.index, offsets: index.get(word[0]) ?? [] }))
      .sort((left, right) => left.offsets.length - right.offsets.length);
    return rarest.offsets
      .map((offset) => offset - rarest.start)
      .filter((offset) => offset >= 0 && this.text.startsWith(name, offset));
  }

  private scan(name: string): number[] {
    const { text } = this;
    const offsets: number[] = [];
    for (let at = text.indexOf(name); name && at >= 0; at = text.indexOf(name, at + name.length)) {
      offsets.push(at);
    }
    return offsets;
  }

  private indexWords(): Map<string, number[]> {
    const index = new Map<string, number[]>();
    for (const word of this.text.matchAll(WORD)) addTo(index, word[0], word.index);
    return index;
  }
}
