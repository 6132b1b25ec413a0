import { Notes } from '../lexer/notes';
import type { Source } from '../lexer/source';
import type { ParserOptions } from './parser';
import { ShellParser } from './shell-parser';
import type { List } from './tree';

export interface ParsedCode {
  readonly list: List;
  readonly notes: Notes;
}

/** Parses code that a script hands to `eval`. Its offsets lead back to the file through its source. */
export class TestParser {
  private readonly options: ParserOptions;

  constructor(lenientHeredocs = false) {
    this.options = {
      listener: null,
      recovery: null,
      lenientHeredocs,
      readsBatsTests: false,
      reportsEachMistake: false,
    };
  }

  parse(body: Source): ParsedCode {
    const notes = new Notes();
    return { list: new ShellParser(body, notes, this.options).parse(), notes };
  }
}
