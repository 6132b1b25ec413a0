// Signs that a variable is meant to come from outside the script.
import { TESTS } from '../../harness/commands';
import { isPlain } from '../../harness/harness';
import { declaresLocals, requiredVariableIn, variableIn } from '../../model/effects/variables';
import { someLibrary } from '../../model/names/libraries';
import type { Step } from '../../model/order/step';
import { perFile, perFileAnd, type ScriptFile } from '../../model/script-file';
import { readersOf } from '../../model/variables/reads';
import { setsOf } from '../../model/variables/scopes';
import { isAssignment } from '../../parser/words';

/** What a Makefile hands to the scripts that it runs, in lower case as Autoconf has it. */
const BUILD_VARIABLE =
  /dir$|^(?:abs|top|am|ac|host|build|target)_|^(?:exec_)?prefix$|^(?:host|build|target)$/;

export function isInCapitals(name: string): boolean {
  return /^_*[A-Z][A-Z\d_]*$/.test(name);
}

export const mayBeInput = perFileAnd((name: string, file): boolean => {
  // A script that is its own test has no set-up that would show what it takes from outside.
  const isOwnTest = isPlain(file.harness);
  if (!isInCapitals(name)) return isOwnTest && isTakenAsInput(name, file);
  // There `CURL` is no slip of `URL`, nor `HOME_DIR` of `_HOME_DIR`.
  if (isOwnTest && (name.length < 6 || setsOf(`_${name}`, file).length > 0)) return true;
  if (isOwnTest && readersOf(name, file).some(guardsOptionalStep)) return true;
  // A name such as `FROB_HOME` may come from the environment, and one test override it.
  const isOwn = ({ command }: Step): boolean =>
    declaresLocals(command) || (isAssignment(command) && !name.includes('_'));
  return !setsOf(name, file).every(isOwn) || isTakenAsInput(name, file);
});

/** To judge by its name, by a build file, or by the script asking whether it is set. */
export const comesFromBuild = perFileAnd((name: string, file): boolean => {
  return (
    BUILD_VARIABLE.test(name) ||
    readersOf(name, file).some(asksWhetherSet) ||
    file.isSetByBuild(name)
  );
});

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
  const takesIt = ({ expanding, region, command }: Step): boolean => {
    const isSetUp = !region.test || (command.type === 'case' && !region.caller);
    return expanding.some((word) =>
      word.expansions.some(
        (each) => variableIn(each, word) === name && (isSetUp || !requiredVariableIn(each, word)),
      ),
    );
  };
  return (
    readersOf(name, file).some(takesIt) ||
    someLibrary(file, (each) => capitalsReadIn(each).has(name))
  );
}

const capitalsReadIn = perFile(({ text }) => new Set(text.match(/(?<=\$\{?)[A-Z_]\w*/g)));
