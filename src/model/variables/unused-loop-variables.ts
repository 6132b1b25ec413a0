import { ENVIRONMENT } from '../../harness/commands';
import { textOf } from '../../lexer/source';
import type { FunctionDefinition, Loop } from '../../parser/tree';
import { offsetsOfWord } from '../../support/whole-words';
import { textOfFunction } from '../names/functions';
import { sourceClosure } from '../names/libraries';
import type { ScriptFile } from '../script-file';
import { functionsBehind } from '../order/calls';
import { unseenCalls } from '../order/doubt';
import { runningOrder } from '../order/running-order';
import type { Region } from '../order/step';
import { hasStepIn } from '../order/stretches';
import { textReadsVariable } from './sets-and-reads';

const COUNTING_VALUE =
  /^(?:-?[\d.]+|\{\w+\.\.\w+\}|[a-zA-Z]|one|two|three|four|five|six|seven|eight|nine|ten|first|second|third|once|twice|again)$/;
const COUNTING_VARIABLE =
  /^(?:_\w*|dummy|unused|try|tries|retry|attempt|round|iter\w*|count\w*|repeat|pass|run)$/i;

const VALUES_OF_ARRAY = /^"?\$\{\w+\[[@*]\]\}"?$/;

const COUNTS_ROUNDS = /\+\+|\+=|\+ ?1\b|\bshift\b/;

/** The `for` loops over different values in which nothing reads the variable. */
export function loopsThatIgnoreTheirVariable(file: ScriptFile): Loop[] {
  const verdicts = new Map<Loop, boolean>();
  for (const { loop, body } of runningOrder(file).loops) {
    if (verdicts.get(loop) === false) continue;
    const variable = loop.words.length > 1 ? textOf(loop.words[0]) : '';
    const isSuspect =
      variable !== '' && !isReadInText(variable, loop) && !onlyCounts(variable, loop);
    verdicts.set(loop, isSuspect && !mayBeReadElsewhere(variable, body, file));
  }
  return [...verdicts].filter(([, ignores]) => ignores).map(([loop]) => loop);
}

/** By the text, which takes in the tests, strings and here-docs in the loop. */
function isReadInText(variable: string, { words, body, end }: Loop): boolean {
  return textReadsVariable(body.source.text.slice(words[words.length - 1].end, end), variable);
}

function onlyCounts(variable: string, { words, body, start, end }: Loop): boolean {
  const texts = words.slice(1).map(textOf);
  if (
    COUNTING_VARIABLE.test(variable) ||
    texts.every((text) => COUNTING_VALUE.test(text) || /seq\b|\.\./.test(text))
  ) {
    return true;
  }
  // An array is made for its values, unless the loop has a counter of its own.
  if (VALUES_OF_ARRAY.test(texts[0])) return COUNTS_ROUNDS.test(body.source.text.slice(start, end));
  // One round for each of some things may be all that is wanted.
  return new Set(texts).size === 1;
}

function mayBeReadElsewhere(variable: string, body: Region, file: ScriptFile): boolean {
  const { steps, functions } = runningOrder(file);
  const reads = (definition: FunctionDefinition): boolean =>
    textReadsVariable(textOfFunction(definition), variable);
  const isExported = (each: ScriptFile): boolean =>
    new RegExp(`\\bexport [^\\n]*\\b${variable}\\b`).test(each.lines.text);
  if (ENVIRONMENT.test(variable) || sourceClosure(file).files.some(isExported)) return true;
  if (hasStepIn(unseenCalls(file), { after: body.start - 1, upTo: body.end - 1 })) return true;
  return steps.slice(body.start, body.end).some(({ name, command }) => {
    // After a `break` the variable tells which round it was.
    if (name === 'break' || name === 'eval' || file.settings.harness.loaders.has(name)) return true;
    if (command.type !== 'simple' || command.nameStart < 0) return false;
    // A computed command may be any function, or code in a variable.
    if (name === '') {
      return (
        functions.some(reads) ||
        textReadsVariable(file.lines.text.replace(/^\s*#.*/gm, ''), variable)
      );
    }
    const own = functions.filter(
      (definition) => offsetsOfWord(textOf(command), definition.name).length > 0,
    );
    return own.some(reads) || functionsBehind(name, file).some(reads);
  });
}
