// The `for` loops over different values in which nothing reads the variable.
import { textOf } from '../../lexer/source';
import { runsCommand } from '../../model/effects/program';
import { textReadsVariable } from '../../model/effects/variables';
import { calleesFrom } from '../../model/names/functions';
import { isInAnyFile } from '../../model/names/libraries';
import { hasStepIn, stepsIn } from '../../model/order/ranges';
import { runningOrder } from '../../model/order/running-order';
import type { Region, Step } from '../../model/order/step';
import type { ScriptFile } from '../../model/script-file';
import { functionsReading } from '../../model/summary/calls';
import { unseenCalls } from '../../model/unknown/libraries';
import { ENVIRONMENT } from '../../model/unknown/variables';
import type { Loop } from '../../parser/tree';

const COUNTING_VALUE =
  /^(?:-?[\d.]+|[a-zA-Z]|one|two|three|four|five|six|seven|eight|nine|ten|first|second|third|once|twice|again)$|seq\b|\.\./;
const COUNTING_VARIABLE =
  /^(?:_\w*|dummy|unused|try|tries|retry|attempt|round|iter\w*|count\w*|repeat|pass|run)$/i;

export function loopsThatIgnoreTheirVariable(file: ScriptFile): Loop[] {
  const ignores = new Map<Loop, boolean>();
  runningOrder(file).loops.forEach((body, { command: loop }) => {
    // A loop in a function must ignore it in every call.
    if (loop.type !== 'loop' || loop.words.length < 2 || ignores.get(loop) === false) return;
    ignores.set(loop, ignoresVariable(loop, body, file));
  });
  return [...ignores.keys()].filter((loop) => ignores.get(loop));
}

function ignoresVariable({ words, source, end }: Loop, body: Region, file: ScriptFile): boolean {
  const [variable, ...values] = words.map(textOf);
  // The text takes in the tests, strings and here-docs in the loop.
  const text = source.text.slice(words[values.length].end, end);
  if (textReadsVariable(text, variable) || onlyCounts(variable, values, text)) return false;
  if (isExported(variable, file) || hasStepIn(unseenCalls(file), body)) return false;
  return !stepsIn(runningOrder(file).steps, body).some((step) => mayRead(step, variable));
}

/** `for i in 1 2 3`, `for _ in a b`, `for x in $list`. An array is made for its values, unless the loop counts. */
function onlyCounts(variable: string, values: readonly string[], body: string): boolean {
  if (COUNTING_VARIABLE.test(variable) || values.every((each) => COUNTING_VALUE.test(each))) {
    return true;
  }
  const isArray = /^"?\$\{\w+\[[@*]\]\}"?$/.test(values[0]);
  return isArray ? /\+\+|\+=|\+ ?1\b|\bshift\b/.test(body) : new Set(values).size === 1;
}

/** `for LANG in C de_DE` changes what any program does. */
function isExported(variable: string, file: ScriptFile): boolean {
  const exports = `\\b(?:export|(?:declare|typeset) -\\w*x) .*\\b${variable}\\b|\\bset -a\\b`;
  return ENVIRONMENT.test(variable) || isInAnyFile(new RegExp(exports), file);
}

function mayRead(step: Step, variable: string): boolean {
  const { name, harness, file } = step;
  // After a `break` the variable tells which round it was.
  if (name === 'break' || name === 'eval' || harness.loaders.has(name)) return true;
  if (!runsCommand(step)) return false;
  const readers = functionsReading(variable, file);
  // A computed command may be any function, or code in a variable.
  if (name === '') {
    return readers.length > 0 || textReadsVariable(file.text.replace(/^\s*#.*/gm, ''), variable);
  }
  // A function may also be another's argument, as in `retry check`.
  const words: string[] = (readers.length > 0 && step.text.match(/[\w:.-]+/g)) || [];
  const called = words.flatMap((word) => calleesFrom(word, file)).map((each) => each.name);
  return readers.some((each) => words.includes(each.name) || called.includes(each.name));
}
