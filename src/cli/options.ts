import { FORMATS } from '../report/formats';

export interface OptionSpec {
  readonly type: 'boolean' | 'string';
  readonly describe: string;
  readonly alias?: string;
  readonly choices?: readonly string[];
  readonly hidden?: boolean;
}

export const OPTIONS = {
  jobs: {
    type: 'string',
    alias: 'j',
    describe: 'Number of threads; below 1 or absent, as many as pay off',
  },
  'emit-all': { type: 'boolean', describe: 'Print every test, with findings or not' },
  stats: { type: 'boolean', alias: 'show-stats', describe: 'Print counts and times to stderr' },
  color: {
    type: 'string',
    choices: ['auto', 'always', 'never'],
    describe: 'When to use colour; auto by default',
  },
  format: {
    type: 'string',
    choices: Object.keys(FORMATS),
    describe: 'How to print findings; by default full on a terminal, else annotated',
  },
  statistics: { type: 'boolean', describe: 'Count the findings by rule, in place of the report' },
  quiet: { type: 'boolean', alias: 'q', describe: 'Leave out the notes and the summary' },
  exclude: { type: 'string', describe: 'Skip the scripts that match this glob; may be repeated' },
  'only-tests': {
    type: 'boolean',
    describe: 'Of the files named, take only tests and their libraries',
  },
  gitignore: {
    type: 'boolean',
    describe: 'Skip what Git ignores; the default with no argument',
  },
  'list-files': {
    type: 'boolean',
    describe: 'List each shell file as test, library or skipped, and check nothing',
  },
  strict: { type: 'boolean', describe: 'Exit with 2 if no test was read or a library is missing' },
  'exit-zero': { type: 'boolean', describe: 'Exit with 0 whatever is found' },
  compat: { type: 'boolean', describe: "Stand in for Git's chainlint.pl" },
  enable: { type: 'string', describe: 'Rules to turn on, as A,B or all' },
  disable: { type: 'string', describe: 'Rules to turn off, as A,B or all' },
  warn: { type: 'string', describe: 'Rules whose findings fail nothing, as A,B or all' },
  'test-functions': { type: 'string', describe: 'More functions that declare a test, as A,B' },
  commands: { type: 'string', describe: 'The commands under test, as A,B; a guess by default' },
  fix: { type: 'boolean', describe: 'Repair the scripts in place' },
  diff: { type: 'boolean', describe: 'Print the repair as a patch, and change nothing' },
  baseline: {
    type: 'string',
    describe: 'Report only what this file does not record; --no-baseline reports all',
  },
  'write-baseline': { type: 'string', describe: "Record today's findings in this file" },
  since: { type: 'string', describe: 'Report only the findings that this Git revision had not' },
  cache: { type: 'boolean', describe: 'Check again only what has changed; --no-cache checks all' },
  'cache-dir': {
    type: 'string',
    describe: "Where results are kept; by default in the user's cache directory",
  },
  'stdin-filename': { type: 'string', describe: 'The name, and so the settings, for -' },
  config: { type: 'string', describe: 'Use these settings instead of the nearest .chainlint.json' },
  explain: { type: 'string', describe: 'Explain a rule' },
  'list-rules': { type: 'boolean', describe: 'List the rules' },
  lsp: { type: 'boolean', describe: 'Run as a language server over stdio' },
  stdio: { type: 'boolean', hidden: true, describe: 'Added by language clients' },
  clientProcessId: { type: 'string', hidden: true, describe: 'Added by language clients' },
  help: { type: 'boolean', alias: 'h', describe: 'Show this help' },
  version: { type: 'boolean', alias: 'V', describe: 'Show the version' },
} as const satisfies Record<string, OptionSpec>;

export type OptionName = keyof typeof OPTIONS;
