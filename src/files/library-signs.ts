// Tells by its text alone whether scripts may load a file, as a library can have any name.
import { scriptingLanguageOf } from './language';

const DEFINES_A_FUNCTION = /^[ \t]*(?:function[ \t]+[\w:.-]+|[\w:.-]+[ \t]*\([ \t]*\))\s*[{(]/m;
const SETS_A_VARIABLE = /^(?:\w+=|[ \t]*(?:export|readonly|declare)[ \t]+(?:-\w+[ \t]+)?\w+=)/m;
const LOADS_OR_SETS_UP = /^(?:\.|source|load|bats_load_library|set)[ \t]/m;
const MARKS_A_WHOLE_TEST_SCRIPT = /^(?:test_done\b|@test[ \t])/m;

export function readsAsLibrary(path: string, text: string): boolean {
  return (
    [DEFINES_A_FUNCTION, SETS_A_VARIABLE, LOADS_OR_SETS_UP].some((sign) => sign.test(text)) &&
    !MARKS_A_WHOLE_TEST_SCRIPT.test(text) &&
    !scriptingLanguageOf(path, text, new Set())
  );
}
