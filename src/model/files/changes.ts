// Whether a file may have been given new content.
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { addTo } from '../../support/multimap';
import { patternOf } from '../commands/patterns';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';
import { baseName } from '../order/paths';
import { runningOrder } from '../order/running-order';
import type { Step } from '../order/step';
import { hasStepIn, type Stretch } from '../order/stretches';
import { onlyReads } from './checks';
import { operandsOf, touchesOf } from './history';
import { keepersOf, mayBeTouchedIndirectly, mayLeaveDirectory } from './indirect-touches';
import { namesInWord } from './names';

/** A redirection inside a string or a here-doc, with the file's name. */
const WRITE_IN_TEXT = /(?:>|\btee (?:-a )?)[ \t]*(?:\S*\/)?["'\\]*([\w.+-]+)/g;

/** Or whether its name may come to mean another file. `path` is from the script's own directory. */
export function mayChange(path: string, stretch: Stretch, file: ScriptFile): boolean {
  return mayBeWritten(path, stretch, file) || mayLeaveDirectory(stretch, file);
}

export function mayBeWritten(path: string, stretch: Stretch, file: ScriptFile): boolean {
  const name = baseName(path);
  return (
    keepersOf(name, file).length > 0 ||
    hasStepIn(changersOf(name, file), stretch) ||
    mayBeTouchedIndirectly(path, stretch, file)
  );
}

/** The steps that write a file, or give its name to something that may. */
export const changersOf = perFileAnd((name: string, file: ScriptFile): readonly Step[] => {
  const touches = touchesOf(name, file);
  if (touches.length === 0) return stepsNaming(name, file).filter((step) => !onlyReads(step, file));
  return touches
    .filter(({ kind, step }) => kind !== 'mention' || !onlyReads(step, file))
    .map(({ step }) => step);
});

/** For a name that has no history, as the script never writes it. */
export function stepsNaming(name: string, file: ScriptFile): readonly Step[] {
  return stepsByName(file).get(name) ?? NONE;
}

const stepsByName = perFile((file: ScriptFile): ReadonlyMap<string, readonly Step[]> => {
  const steps = new Map<string, Step[]>();
  for (const step of runningOrder(file).steps) {
    for (const word of operandsOf(step.command)) {
      for (const name of namesInWord(word)) addTo(steps, name, step);
    }
  }
  return steps;
});

/** The steps that leave code behind, such as a hook or an alias, which writes a file whenever it runs. */
export function hooksWriting(name: string, file: ScriptFile): readonly Step[] {
  return hooksByName(file).get(name) ?? NONE;
}

const hooksByName = perFile((file: ScriptFile): ReadonlyMap<string, readonly Step[]> => {
  const hooks = new Map<string, Step[]>();
  for (const step of runningOrder(file).steps) {
    const { command } = step;
    if (command.type !== 'simple' || file.settings.harness.fileChecks.has(step.name)) continue;
    const texts = [
      ...command.specialWords.map(patternOf),
      ...command.redirects.flatMap(({ heredoc }) =>
        heredoc?.content ? textOf(heredoc.content) : [],
      ),
    ];
    for (const [, name] of texts.join('\n').matchAll(WRITE_IN_TEXT)) addTo(hooks, name, step);
  }
  return hooks;
});
