// Signs that a variable is meant to come from outside the script.
import { TESTS } from '../../harness/commands';
import { declaresLocals, requiredVariableIn, variableIn } from '../../model/effects/variables';
import { sourceClosure } from '../../model/names/libraries';
import { runningOrder } from '../../model/order/running-order';
import type { Step } from '../../model/order/step';
import { perFile, perFileAnd, type ScriptFile } from '../../model/script-file';
import { readersOf } from '../../model/variables/reads';
import { setsOf } from '../../model/variables/scopes';
import { isAssignment } from '../../parser/words';

/** What a Makefile hands to the scripts that it runs, in lower case as Autoconf has it. */
const BUILD_VARIABLE =
  /dir$|^(?:abs|top|am|ac|host|build|target)_|^(?:exec_)?prefix$|^(?:host|build|target)$/;

/** A script that is its own test has no set-up that would show what it takes from outside. */
export function isPlainScript({ settings }: ScriptFile): boolean {
  return settings.harness.testForm === 'inline';
}

export function isInCapitals(name: string): boolean {
  return /^_*[A-Z][A-Z\d_]*$/.test(name);
}

export const mayBeInput = perFileAnd((name: string, file: ScriptFile): boolean => {
  const isPlain = isPlainScript(file);
  if (!isInCapitals(name)) return isPlain && isTakenAsInput(name, file);
  // In a plain script `CURL` is no slip of `URL`, nor `HOME_DIR` of `_HOME_DIR`.
  if (isPlain && (name.length < 6 || setsOf(`_${name}`, file).length > 0)) return true;
  if (isPlain && readersOf(name, file).some(guardsOptionalStep)) return true;
  // A name such as `FROB_HOME` may come from the environment, and one test override it.
  const isOwn = ({ command }: Step): boolean =>
    declaresLocals(command) || (isAssignment(command) && !name.includes('_'));
  return !setsOf(name, file).every(isOwn) || isTakenAsInput(name, file);
});

/** To judge by its name, by a build file, or by the script asking whether it is set. */
export const comesFromBuild = perFileAnd(
  (name: string, file: ScriptFile): boolean =>
    BUILD_VARIABLE.test(name) ||
    readersOf(name, file).some(asksWhetherSet) ||
    file.isSetByBuild(name),
);

/** `if test -n "$verbose"` allows for a variable that only some runs have. */
export function asksWhetherSet(step: Step): boolean {
  const { type } = step.command;
  return step.isIn('condition')
    ? type === 'expression' || TESTS.includes(step.name)
    : type === 'case';
}

/** `if [ -n "$MORE_OPTIONS" ]; then …` */
function guardsOptionalStep(step: Step): boolean {
  return asksWhetherSet(step) && /^\S+ +-n /.test(step.text);
}

/** The set-up or a library reads it too, a `case` asks for it, or some expansion provides for its being unset. */
function isTakenAsInput(name: string, file: ScriptFile): boolean {
  const readsIt = (each: ScriptFile): boolean => each !== file && capitalsReadIn(each).has(name);
  return inputsOf(file).has(name) || sourceClosure(file).files.some(readsIt);
}

const inputsOf = perFile((file: ScriptFile): ReadonlySet<string | null> => {
  const names = new Set<string | null>();
  for (const { expanding, region, command } of runningOrder(file).steps) {
    const isInput = !region.test || (command.type === 'case' && !region.caller);
    for (const word of expanding) {
      for (const each of word.expansions) {
        if (isInput || !requiredVariableIn(each, word)) names.add(variableIn(each, word));
      }
    }
  }
  return names;
});

const capitalsReadIn = perFile(({ lines }) => new Set(lines.text.match(/(?<=\$\{?)[A-Z_]\w*/g)));
