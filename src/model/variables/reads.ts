// Where a script reads its variables.
import { textOf, type Span } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import type { Word } from '../../parser/tree';
import { addTo } from '../../support/multimap';
import { bareNamesIn, requiredVariableIn } from '../effects/variables';
import { runningOrder } from '../order/running-order';
import type { Region, Step } from '../order/step';
import { perFile, type ScriptFile } from '../script-file';
import { isSetFor } from './scopes';

export interface Read {
  readonly name: string;
  /** With its `$` and braces, if it has them. */
  readonly span: Span;
  readonly step: Step;
  /** The test in whose body, still a word, the outer shell expands it. */
  readonly outer: Region | null;
}

/** The reads in tests that need a value, and to which no step gives one. */
export function readsWithoutSet(file: ScriptFile): Read[] {
  const { steps, tests } = runningOrder(file);
  const reads: Read[] = [];
  const add = (name: string, span: Span, step: Step, outer: Region | null): void => {
    if (!isSetFor(name, step)) reads.push({ name, span, step, outer });
  };
  const addBare = (span: Span, word: Word, step: Step, outer: Region | null): void => {
    for (const bare of bareNamesIn(span, word.expansions)) add(textOf(bare), bare, step, outer);
  };
  const addExpansions = (word: Word, step: Step, outer: Region | null): void => {
    const { source, expansions } = word;
    for (let index = 0; index < expansions.length; index++) {
      const { start, end, type } = expansions[index];
      const name = requiredVariableIn(expansions[index], word);
      if (name !== null) add(name, { source, start, end }, step, outer);
      if (type === 'arithmetic') addBare({ source, start, end }, word, step, outer);
    }
  };
  tests.forEach((test) => {
    const body = test.declaration?.bodyWord;
    if (body && test.start < test.end) addExpansions(body, steps[test.start], test);
  });
  steps.forEach((step) => {
    const { expanding, command, region } = step;
    if (!region.test) return;
    for (let index = 0; index < expanding.length; index++) {
      addExpansions(expanding[index], step, null);
    }
    if (command.type === 'expression' && step.text.startsWith('(')) {
      for (const word of command.words) addBare(word, word, step, null);
    }
  });
  return reads;
}

/** The steps that expand a variable, now or in a string for later. */
export function readersOf(name: string, file: ScriptFile): readonly Step[] {
  return readers(file).get(name) ?? NONE;
}

const readers = perFile((file: ScriptFile): ReadonlyMap<string, readonly Step[]> => {
  const byName = new Map<string, Step[]>();
  for (const step of runningOrder(file).steps) {
    const text = step.expanding.map(textOf).join(' ');
    for (const name of text.match(/(?<=\$\{?[#!]?)[A-Za-z_]\w*/g) ?? NONE) {
      addTo(byName, name, step);
    }
  }
  return byName;
});
