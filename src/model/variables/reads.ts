// Where a script reads its variables.
import { textOf, type Span } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import type { Word } from '../../parser/tree';
import { indexBy } from '../../support/multimap';
import { isArithmetic } from '../conditionals';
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
  const addBare = (span: Span, word: Word, step: Step, outer: Region | null): void =>
    bareNamesIn(span, word.expansions).forEach((bare) => {
      if (!isSetFor(textOf(bare), step)) {
        reads.push({ name: textOf(bare), span: bare, step, outer });
      }
    });
  const addExpansions = (word: Word, step: Step, outer: Region | null): void => {
    const { source, expansions } = word;
    for (let index = 0; index < expansions.length; index++) {
      const { start, end, type } = expansions[index];
      const name = requiredVariableIn(expansions[index], word);
      if (name !== null && !isSetFor(name, step)) {
        reads.push({ name, span: { source, start, end }, step, outer });
      }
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
    for (let at = 0; at < expanding.length; at++) addExpansions(expanding[at], step, null);
    const word = command.type === 'expression' && isArithmetic(command) && command.words[0];
    if (word) addBare(word, word, step, null);
  });
  return reads;
}

/** The steps that expand a variable, now or in a string for later. */
export function readersOf(name: string, file: ScriptFile): readonly Step[] {
  return readers(file).get(name) ?? NONE;
}

const readers = perFile((file) =>
  indexBy(runningOrder(file).steps, ({ expanding }) => {
    return (
      expanding
        .map(textOf)
        .join(' ')
        .match(/(?<=\$\{?[#!]?)[A-Za-z_]\w*/g) ?? NONE
    );
  }),
);
