// What a function does by itself, worked out when first asked. calls.ts adds what it calls.
import { CHANGES_DIRECTORY } from '../../harness/commands';
import { hasQuotedBodies } from '../../harness/harness';
import { textOf } from '../../lexer/source';
import { NONE } from '../../lexer/tokens';
import { clausesOf, commandsIn, linksOf } from '../../parser/traverse';
import type { Command, FunctionDefinition, List } from '../../parser/tree';
import { firstIndex } from '../../support/binary-search';
import { invokedNames } from '../commands/invocation';
import { patternOf, type Pattern } from '../commands/patterns';
import { evaluatedCode } from '../commands/quoted-code';
import { globsIn } from '../effects/globs';
import { computedNamesIn } from '../effects/variables';
import { perFile, perFileAnd, type ScriptFile } from '../script-file';

const COMMENT = /^[ \t]*#.*|[ \t]# [^'"\n]*$/gm;
const SETS_BY_NAME =
  /\b(?:eval|read|readonly|mapfile|readarray|export|nameref|set -A|printf -v|(?:declare|local|typeset) -\w*[ng])\b/;
/** The variable in `$name=…` or `printf -v "$name"`. */
const HOLDS_A_NAME = /(?<=\$\{?)\w+(?=\}?"?=)|(?<=-v "?\$\{?)\w+/g;

export const summaryOf = perFileAnd((each: FunctionDefinition, file) => new Summary(each, file));

/** Of the functions that a file defines outside quoted bodies, in its order and by name. */
export const summariesIn = perFile((file) =>
  file.script.functions.map((each) => summaryOf(each, file)),
);
export const functionsByName = perFile(
  (file) => new Map(summariesIn(file).map((each) => [each.name, each])),
);

export class Summary {
  readonly name: string;
  readonly body: List;
  private knownText: string | null = null;
  private knownCommands: readonly Command[] | null = null;
  private knownCalls: ReadonlySet<string> | null = null;
  private knownWords: ReadonlySet<string> | null = null;
  private knownGlobs: readonly Pattern[] | null = null;
  private knownNames: readonly Pattern[] | null = null;

  constructor(
    readonly definition: FunctionDefinition,
    readonly file: ScriptFile,
  ) {
    this.name = definition.functionName;
    this.body = definition.body;
  }

  /** What stands between its braces, if it has them. */
  get group(): List | null {
    const { last } = this.body.statements[0].last;
    return last.type === 'group' ? last.body : null;
  }

  /** Without comments. */
  get text(): string {
    return (this.knownText ??= textOf(this.definition).replace(COMMENT, ''));
  }

  /** Whether it is defined with `function`, which in ksh gives it a scope of its own. */
  get hasKeyword(): boolean {
    return this.body.source.text.startsWith('function', this.definition.start);
  }

  get declaresTests(): boolean {
    const { start, end } = this.definition;
    const { tests } = this.file.script;
    const next = tests.at(firstIndex(tests, ({ command }) => command.start >= start));
    return hasQuotedBodies(this.file.harness) && !!next && next.command.start < end;
  }

  get commands(): readonly Command[] {
    return (this.knownCommands ??= commandsIn(this.body.statements));
  }

  /** The names that it calls, also behind a wrapper and in an `eval` of plain text. */
  get calls(): ReadonlySet<string> {
    const namesIn = (command: Command): string[] => {
      const code = command.name === 'eval' && evaluatedCode(command);
      return code
        ? commandsIn(code.statements).flatMap(namesIn)
        : invokedNames(command, this.file.harness);
    };
    return (this.knownCalls ??= new Set(this.commands.flatMap(namesIn)));
  }

  namesFile(name: string): boolean {
    return (this.knownWords ??= new Set(this.text.match(/(?<![\w.+$-])[\w.+-]+/g))).has(name);
  }

  get globs(): readonly Pattern[] {
    return (this.knownGlobs ??= this.commands.flatMap((each) => globsIn(each, false)));
  }

  get changesDirectory(): boolean {
    return changesDirectory(this.body);
  }

  /** `set_port port` may well do `eval "$1=8080"`. */
  get setsByName(): boolean {
    return SETS_BY_NAME.test(this.text);
  }

  /** The variables that it sets under names which only running would tell. */
  get computedNames(): readonly Pattern[] {
    return (this.knownNames ??= (this.setsByName ? this.commands : NONE)
      .flatMap((command) => computedNamesIn(command, true))
      .concat(this.storedNames));
  }

  /** Those of them that it puts together first: `name=port_$kind; eval "$name=1"`. */
  get storedNames(): readonly Pattern[] {
    const holders: readonly string[] = (this.setsByName && this.text.match(HOLDS_A_NAME)) || NONE;
    return (holders.length > 0 ? this.commands : NONE)
      .flatMap((each) => [...each.assignments, ...each.specialWords])
      .map((word) => patternOf(word).split('='))
      .filter(([variable, value = '']) => holders.includes(variable) && /\w/.test(value))
      .map(([, value]) => value);
  }
}

function changesDirectory(list: List): boolean {
  return linksOf(list).some(
    ({ commands: [command] }) =>
      CHANGES_DIRECTORY.includes(command.name) ||
      (command.type !== 'subshell' && clausesOf(command).some(changesDirectory)),
  );
}
