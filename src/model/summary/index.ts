// What a function does by itself, worked out when first asked. calls.ts adds what it calls.
import { CHANGES_DIRECTORY } from '../../harness/commands';
import { NONE } from '../../lexer/tokens';
import { clausesOf, commandsIn } from '../../parser/traverse';
import type { Command, FunctionDefinition, List } from '../../parser/tree';
import { patternOf, type Pattern } from '../commands/patterns';
import { globsIn } from '../effects/globs';
import { computedNamesIn } from '../effects/variables';
import { textOfFunction } from '../names/functions';
import { perFileAnd, type ScriptFile } from '../script-file';

const COMMENT = /^[ \t]*#.*|[ \t]# [^'"\n]*$/gm;
const SETS_BY_NAME =
  /\b(?:eval|read|readonly|mapfile|readarray|export|nameref|set -A|printf -v|(?:declare|local|typeset) -\w*[ng])\b/;
/** The variable in `$name=…` or `printf -v "$name"`. */
const HOLDS_A_NAME = /(?<=\$\{?)\w+(?=\}?"?=)|(?<=-v "?\$\{?)\w+/g;

export const summaryOf = perFileAnd(
  (definition: FunctionDefinition, file: ScriptFile) => new Summary(definition, file),
);

export class Summary {
  private knownGlobs?: readonly Pattern[];
  private knownNames?: readonly Pattern[];

  constructor(
    readonly definition: FunctionDefinition,
    readonly file: ScriptFile,
  ) {}

  /** Without comments. */
  get text(): string {
    return textOfFunction(this.definition).replace(COMMENT, '');
  }

  private get commands(): Command[] {
    return commandsIn(this.definition.body.statements);
  }

  namesFile(name: string): boolean {
    return this.text.match(/(?<![\w.+$-])[\w.+-]+/g)?.includes(name) ?? false;
  }

  get globs(): readonly Pattern[] {
    return (this.knownGlobs ??= this.commands.flatMap((each) => globsIn(each, false)));
  }

  get changesDirectory(): boolean {
    return changesDirectory(this.definition.body);
  }

  /** `set_port port` may well do `eval "$1=8080"`. */
  get setsByName(): boolean {
    return SETS_BY_NAME.test(this.text);
  }

  /** The variables that it sets under names which only running would tell. */
  get computedNames(): readonly Pattern[] {
    return (this.knownNames ??= [
      ...(this.setsByName ? this.commands : NONE).flatMap((command) =>
        computedNamesIn(command, true),
      ),
      ...this.storedNames,
    ]);
  }

  /** Those of them that it puts together first: `name=port_$kind; eval "$name=1"`. */
  get storedNames(): readonly Pattern[] {
    const holders: readonly string[] = (this.setsByName && this.text.match(HOLDS_A_NAME)) || NONE;
    return (holders.length > 0 ? this.commands : NONE)
      .flatMap((each) =>
        each.type === 'simple' ? [...each.assignments, ...each.specialWords] : [],
      )
      .map((word) => patternOf(word).split('='))
      .filter(([variable, value = '']) => holders.includes(variable) && /\w/.test(value))
      .map(([, value]) => value);
  }
}

function changesDirectory({ statements }: List): boolean {
  return statements.some(({ links }) =>
    links.some(({ commands: [command] }) =>
      command.type === 'simple'
        ? CHANGES_DIRECTORY.includes(command.name)
        : command.type !== 'subshell' && clausesOf(command).some(changesDirectory),
    ),
  );
}
