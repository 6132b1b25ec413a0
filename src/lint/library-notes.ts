// Which of the files that were not found are libraries that the user could supply.
import { SOURCING } from '../harness/commands';
import { textOf } from '../lexer/source';
import { unquotedText } from '../lexer/unquote';
import { argumentsOf } from '../parser/words';
import { missingLibraries } from '../model/unknown/libraries';
import type { ScriptFile } from '../model/script-file';
import { isSettingsFile, mayLackLibrary, type Gap } from '../model/names/libraries';
import { mentions } from '../model/names/mentions';
import { shellCheckSource } from '../model/names/references';

const BUILD_DIRECTORY = /\$\{?\w*(?:build|binary)_?(?:dir|root)/i;
/** In the home or a system directory, or hidden. */
const MACHINE_FILE = /^(?:~|\$\{?HOME\b|\/(?:dev|proc|root|run|sys|tmp|var)\/)|(?:^|\/)\.\w[^/]*$/;
const DATA_FILE = /\.(?:cfg|conf|log|out|txt)$/;
const WHOLLY_A_VARIABLE = /^\$\{?(\w+)[^/]*$/;
/** `<(command)` and `$1` are no library's name. */
const COMPUTED_EACH_TIME = /^(?:<\(|\$\{?[\d@*!])/;

/** One gap for each library that a test script lacks. */
export function notesOnLibraries(file: ScriptFile): Gap[] {
  if (file.settings.compat || file.script.tests.length === 0 || !mayLackLibrary(file)) return [];
  const gaps = missingLibraries(file).filter((gap) => deservesNote(gap, file));
  return [...new Map(gaps.toReversed().map((gap) => [nameOfLibrary(gap), gap])).values()].reverse();
}

export function nameOfLibrary({ command }: Gap): string {
  return argumentsOf(command).map(unquotedText).at(0) ?? '';
}

function deservesNote(gap: Gap, script: ScriptFile): boolean {
  const { file, command, references } = gap;
  return !(
    COMPUTED_EACH_TIME.test(nameOfLibrary(gap)) ||
    (SOURCING.includes(command.name) && isDataOrOptional(gap)) ||
    shellCheckSource(command, file) === '/dev/null' ||
    BUILD_DIRECTORY.test(textOf(command)) ||
    references.some((reference) => script.isBuilt(reference))
  );
}

/** A script that names a file elsewhere too writes it, or asks whether it is there. */
function isDataOrOptional(gap: Gap): boolean {
  const { file, command, references } = gap;
  const name = nameOfLibrary(gap);
  const variable = WHOLLY_A_VARIABLE.exec(name)?.[1];
  const isInFunction = file.script.functions.some(
    ({ start, end }) => start < command.start && command.start < end,
  );
  return (
    MACHINE_FILE.test(name) ||
    DATA_FILE.test(name) ||
    (isInFunction && name.startsWith('./')) ||
    (variable !== undefined && mentions(variable, file)) ||
    references.some((each) => isSettingsFile(each) || mentions(each.path, file))
  );
}
