import { hasQuotedBodies, type Harness } from '../harness/harness';
import { SHARNESS_WORDS } from '../harness/sharness';
import { shellNamedBy } from '../lexer/dialect';
import { Notes, type SyntaxProblem } from '../lexer/notes';
import type { QuoteRecovery } from '../lexer/quote-scanner';
import { liftSpan, type Source } from '../lexer/source';
import { scriptSource } from '../lexer/source-builder';
import { emptyList } from '../lexer/tokens';
import { apostropheIn } from './apostrophes';
import { payloadStart } from './payload';
import { LayoutRecovery } from './quote-recovery';
import { ShellParser } from './shell-parser';
import { hasVariableTestName, isSplit, readBatsTest, readTest, type Test } from './test-calls';
import type { ParsedCode } from './test-parser';
import type { FunctionDefinition, List, SimpleCommand, Word } from './tree';
import { argumentsOf } from './words';

export interface Script extends ParsedCode {
  /** In the order of the file. */
  readonly tests: readonly Test[];
  /** The lists in `list` that are walked as tests. */
  readonly testBodies: ReadonlySet<List>;
  /** Those defined outside quoted test bodies. */
  readonly functions: readonly FunctionDefinition[];
  /** Each command that reads a library, outside quoted test bodies. */
  readonly sourcings: readonly SimpleCommand[];
  /** Each `set`, `shopt` and `trap`, outside quoted test bodies. */
  readonly switches: readonly SimpleCommand[];
  /** Where each test starts, also one of notmuch's that has a heading and no body. */
  readonly testStarts: readonly number[];
}

export interface ScriptParserOptions {
  readonly harness: Harness;
  readonly testFunctions: ReadonlySet<string>;
  /** Whether to read more than chainlint.pl does: `test_expect_$outcome` declares a test. */
  readonly variableNames: boolean;
}

const SWITCHES = ['set', 'shopt', 'trap'];
const NO_LISTS: ReadonlySet<List> = new Set();

/** Parses a whole script and finds its tests. Their bodies are left for a TestParser. */
export class ScriptParser {
  constructor(private readonly options: ScriptParserOptions) {}

  parse(text: string, ascii?: Uint8Array, path = ''): Script {
    const isKsh = shellNamedBy(text, path) === 'ksh';
    const script = this.withoutPayload(
      this.parseSource(scriptSource(text, ascii), null, isKsh),
      isKsh,
    );
    // The recovery is for bodies in quotes.
    if (script.notes.problems.length === 0 || !hasQuotedBodies(this.options.harness)) return script;
    // Recovery marks characters in its source, so it gets one of its own.
    const source = scriptSource(text);
    const { testFunctions, variableNames } = this.options;
    const recovery = new LayoutRecovery(source, testFunctions, !variableNames);
    const recovered = this.parseSource(source, recovery, isKsh);
    const { notes } = recovered;
    notes.problems = [...recovery.apostrophes, ...dropEchoes(recovered)];
    return notes.problems.length > 0 ? recovered : script;
  }

  /** What does not parse after the script's last `exit` is no code, unless it holds tests. */
  private withoutPayload(script: Script, isKsh: boolean): Script {
    const { list, notes, tests } = script;
    const end = notes.errorCount > 0 ? payloadStart(list) : null;
    if (end === null || tests.some(({ command }) => command.start > end)) return script;
    return this.parseSource(list.source.window(list.source.start, end), null, isKsh);
  }

  private parseSource(source: Source, recovery: QuoteRecovery | null, isKsh: boolean): Script {
    const { harness, testFunctions, variableNames } = this.options;
    const { loaders } = harness;
    const readsBatsTests = harness.testForm === 'function';
    const calls = emptyList<SimpleCommand>();
    const functions = emptyList<FunctionDefinition>();
    const sourcings = emptyList<SimpleCommand>();
    const switches = emptyList<SimpleCommand>();
    const listener = (command: SimpleCommand | FunctionDefinition): void => {
      if (command.type === 'function') functions.push(command);
      else if (loaders.has(command.name)) sourcings.push(command);
      else if (SWITCHES.includes(command.name)) switches.push(command);
      else if (testFunctions.has(command.name) || command.name === SHARNESS_WORDS.heading) {
        calls.push(command);
      } else if (variableNames && hasVariableTestName(command)) calls.push(command);
    };
    const notes = new Notes();
    const options = {
      listener,
      recovery,
      lenientHeredocs: false,
      readsBatsTests,
      reportsEachMistake: true,
    };
    const list = new ShellParser(source, notes, options, isKsh).parse();
    const testStarts = calls
      .filter(
        ({ name }, index) =>
          name === SHARNESS_WORDS.heading || calls[index - 1]?.name !== SHARNESS_WORDS.heading,
      )
      .map(({ start }) => start);
    const tests = readsBatsTests
      ? functions
          .flatMap((each) => (each.title ? readBatsTest(each, each.title) : []))
          .sort((one, other) => one.command.start - other.command.start)
      : readTests(calls, variableNames);
    return {
      list,
      notes,
      tests,
      testBodies: readsBatsTests
        ? new Set(tests.flatMap(({ definition }) => definition?.body ?? []))
        : NO_LISTS,
      functions: functions.filter(({ functionName: name }) => name !== ''),
      sourcings,
      switches,
      testStarts,
    };
  }
}

function readTests(calls: readonly SimpleCommand[], seesApostrophes: boolean): Test[] {
  const tests: Test[] = [];
  let heading: Word | null = null;
  for (const command of calls) {
    if (command.name === SHARNESS_WORDS.heading) {
      heading = argumentsOf(command).at(0) ?? null;
      continue;
    }
    const test = readTest(command, heading);
    if (isSplit(test) || (seesApostrophes && apostropheIn(test.operands))) test.body = null;
    tests.push(test);
  }
  return tests;
}

/**
 * A quote that is left open between two tests has upset all from the first of them on.
 * Keeps that one problem there, and takes the doubtful body out of the checks.
 */
function dropEchoes({ list, notes, tests }: Script): SyntaxProblem[] {
  const byTest = new Map<number, SyntaxProblem[]>();
  let index = -1;
  for (const problem of notes.problems) {
    const { start } = liftSpan(problem, list.source);
    while (index + 1 < tests.length && tests[index + 1].command.start <= start) index++;
    const group = byTest.get(index);
    if (group) group.push(problem);
    else byTest.set(index, [problem]);
  }
  return [...byTest].flatMap(([testIndex, problems]) => {
    const quote = problems.find(({ kind }) => kind === 'quote');
    if (!quote) return problems;
    const test = tests[testIndex] as Test | undefined;
    const bodyEnd = test?.bodyWord?.end ?? 0;
    // A body that ends in its own quote at the end of a line is sound: the mistake comes later.
    if (test && !/^['"][ \t]*\n/.test(list.source.text.slice(bodyEnd - 1, bodyEnd + 20))) {
      test.body = null;
    }
    return [quote];
  });
}
