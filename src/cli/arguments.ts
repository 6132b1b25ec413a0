import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { STANDARD_INPUT } from '../files/find';
import { resolveSettings } from '../lint/settings';
import type { Overrides } from '../project/project';
import type { ColorChoice } from '../report/palette';
import type { Task } from '../run/job';
import { UsageError } from '../support/errors';
import { didYouMean } from '../support/spelling';
import { spellOutBooleans } from './booleans';
import { OPTIONS, type OptionName, type OptionSpec } from './options';

export interface Request {
  readonly paths: readonly string[];
  readonly takesOnlyTests: boolean;
  readonly listsFiles: boolean;
  readonly isStrict: boolean;
  readonly exitsZero: boolean;
  readonly overrides: Overrides;
  readonly task: Task;
  readonly jobs: number;
  readonly showsStats: boolean;
  readonly showsStatistics: boolean;
  readonly isQuiet: boolean;
  readonly color: ColorChoice;
  readonly format: string | undefined;
  readonly stdinName: string;
  readonly baselineToWrite: string | undefined;
  readonly since: string | undefined;
  readonly cacheDirectory: string | undefined;
  readonly ruleToExplain: string | undefined;
  /** What is asked for in place of a check. */
  readonly errand: 'help' | 'version' | 'list-rules' | 'lsp' | undefined;
}

/** Each option's values, in the order given. */
type Values = ReadonlyMap<string, readonly (string | boolean)[]>;

const SPECS: Readonly<Record<string, OptionSpec>> = OPTIONS;
const EXCLUSIVE: readonly (readonly [OptionName, OptionName])[] = [
  ['fix', 'diff'],
  ['diff', 'write-baseline'],
  ['diff', 'statistics'],
  ['since', 'write-baseline'],
  ['list-files', 'fix'],
  ['list-files', 'diff'],
  ['list-files', 'write-baseline'],
];

/** Options with a value that also take `--no-`. */
const NEGATABLE = ['color', 'baseline'];

export async function parseArguments(given: readonly string[]): Promise<Request> {
  const args = protectFileNames(given);
  const hasOptions = args.some((argument) => argument.startsWith('-') && argument !== '-');
  return hasOptions ? toRequest(...(await readOptions(args))) : toRequest(args, new Map());
}

export function fixesInput({ task, paths }: Request): boolean {
  return task.action === 'fix' && paths.includes(STANDARD_INPUT);
}

/** A commit hook cannot put `--` before its files, so after `--only-tests` a file `-x.sh` is a file. */
function protectFileNames(args: readonly string[]): readonly string[] {
  const start = args.indexOf('--only-tests');
  if (start < 0) return args;
  return args.map((argument, index) =>
    index > start && argument.startsWith('-') && existsSync(argument) ? `./${argument}` : argument,
  );
}

async function readOptions(args: readonly string[]): Promise<[string[], Values]> {
  const { default: parser } = await import('yargs-parser');
  const names = Object.keys(SPECS);
  const strings = names.filter((name) => SPECS[name].type === 'string');
  const aliases = names.flatMap((name) =>
    SPECS[name].alias ? [[name, SPECS[name].alias] as const] : [],
  );
  // The parser is slow on long lists, and after the last option and its value only paths are left.
  const optionsEnd = args.findLastIndex((argument) => argument.startsWith('-')) + 2;
  const { argv, error } = parser.detailed(spellOutBooleans(args.slice(0, optionsEnd)), {
    string: strings,
    boolean: names.filter((name) => !strings.includes(name)),
    alias: Object.fromEntries(aliases),
    configuration: {
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-positional-numbers': false,
      'strip-aliased': true,
    },
  });
  if (error) throw new UsageError(error.message);
  const { _: paths, ...options } = argv;
  const values = new Map(
    Object.entries(options).map(([name, value]) => [name, [value as string | boolean].flat()]),
  );
  for (const [name, given] of values) checkOption(name, given);
  return [[...paths.map(String), ...args.slice(optionsEnd)], values];
}

function checkOption(name: string, given: readonly (string | boolean)[]): void {
  if (!Object.hasOwn(SPECS, name)) {
    const known = Object.keys(SPECS).map((each) => `--${each}`);
    throw new UsageError(
      `unknown option '${name.length > 1 ? '--' : '-'}${name}'${didYouMean(`--${name}`, known) || '; see --help'}`,
    );
  }
  const { type, choices } = SPECS[name];
  for (const value of type === 'string' ? given : []) {
    if (value === false && NEGATABLE.includes(name)) continue;
    if (value === '' || typeof value === 'boolean') throw new UsageError(`--${name} needs a value`);
    if (choices && !choices.includes(value)) {
      throw new UsageError(`--${name} takes ${choices.join(', ')}; not '${value}'`);
    }
  }
}

function toRequest(paths: readonly string[], values: Values): Request {
  const flag = (name: OptionName): boolean | undefined => values.get(name)?.map(Boolean).at(-1);
  const text = (name: OptionName): string | undefined => values.get(name)?.map(String).at(-1);
  const list = (name: OptionName): string[] | undefined =>
    values.get(name)?.flatMap((value) =>
      String(value)
        .split(/[\s,]+/)
        .filter(Boolean),
    );
  // Reports print rules in capitals.
  const rules = (name: OptionName): string[] | undefined =>
    list(name)?.map((rule) => rule.toLowerCase());
  for (const [one, other] of EXCLUSIVE) {
    if (flag(one) && flag(other)) {
      throw new UsageError(`--${one} and --${other} do not go together`);
    }
  }
  if (flag('since') && paths.includes(STANDARD_INPUT) && !flag('stdin-filename')) {
    throw new UsageError('--since needs --stdin-filename, to know what - is a version of');
  }
  const jobs = text('jobs') ?? '0';
  if (!/^-?\d+$/.test(jobs)) throw new UsageError(`--jobs takes a whole number; not '${jobs}'`);
  const options = {
    compat: flag('compat'),
    enable: rules('enable'),
    disable: rules('disable'),
    warn: rules('warn'),
    testFunctions: list('test-functions'),
    commands: list('commands'),
  };
  // Refuses an unknown rule before any work is done.
  if (options.enable || options.disable || options.warn) resolveSettings([options]);
  const excluded = values.get('exclude')?.map(String);
  if (excluded?.some((pattern) => pattern.startsWith('!'))) {
    throw new UsageError("--exclude takes no patterns that start with '!'");
  }
  const baseline = text('baseline');
  const hasNoBaseline = flag('write-baseline') ?? flag('baseline') === false;
  return {
    paths,
    takesOnlyTests: flag('only-tests') ?? false,
    listsFiles: flag('list-files') ?? false,
    isStrict: flag('strict') ?? false,
    exitsZero: flag('exit-zero') ?? false,
    overrides: {
      options,
      excluded,
      configPath: text('config'),
      baselinePath: hasNoBaseline ? null : baseline && resolve(baseline),
      cache: flag('cache'),
      gitignore: flag('gitignore'),
    },
    task: {
      action: (['fix', 'diff'] as const).find(flag) ?? 'lint',
      showsAllTests: flag('emit-all') ?? false,
    },
    jobs: Number(jobs),
    showsStats: flag('stats') ?? false,
    showsStatistics: flag('statistics') ?? false,
    isQuiet: flag('quiet') ?? false,
    color: flag('color') === false ? 'never' : ((text('color') ?? 'auto') as ColorChoice),
    format: text('format'),
    stdinName: text('stdin-filename') ?? '-',
    baselineToWrite: text('write-baseline'),
    since: text('since'),
    cacheDirectory: text('cache-dir'),
    ruleToExplain: text('explain'),
    errand: (['help', 'version', 'list-rules', 'lsp'] as const).find(flag),
  };
}
