// The shape of a row in the table of commands.

/** What a command is for. */
export type CommandRole =
  /** Its status is a verdict: `test`, `grep`, `cmp`. */
  | 'check'
  /** Its status answers a question about the machine: `type`, `pgrep`. */
  | 'question'
  /** Makes output of its files or its input: `sed`, `cat`, `wc`. */
  | 'filter'
  /** Makes output of its arguments, or describes the machine: `echo`, `ls`, `date`. */
  | 'printer'
  /** Makes, moves or removes files: `cp`, `rm`, `tar`. */
  | 'file tool'
  /** Acts on processes, devices or the network: `kill`, `mount`, `curl`. */
  | 'system tool'
  /** Runs the rest of its arguments as a command: `env`, `timeout`. */
  | 'wrapper'
  /** Runs code from a string or a file: `eval`, `sh`, `perl`. */
  | 'interpreter'
  /** `local`, `export` */
  | 'declaration'
  /** Changes the shell itself: `set`, `cd`, `read`. */
  | 'setting'
  /** `return`, `exit`, `break`, `continue` */
  | 'jump'
  /** `true`, `:`, `false` */
  | 'constant';

/** What a command does with an operand, or with the value of an option. */
export type Use =
  | 'text'
  /** A pattern or a program, such as the first operand of `grep`, `sed` or `jq`. */
  | 'script'
  /** A file whose content is read. */
  | 'input'
  /** A file whose content is replaced. */
  | 'output'
  /** A file that is changed, and keeps some of its content. */
  | 'edited'
  | 'removed'
  /** A file or directory of which only the name or the mode matters. */
  | 'path'
  /** The name of a variable that is set or unset. */
  | 'variable';

/** What an option means. One that is a `Use` says so of its value, as `-o` of `sort` is `output`. */
export type Meaning =
  | Use
  /** The script is in this file, and so is no operand. */
  | 'script file'
  /** The directory that takes the place of the last operand. */
  | 'target'
  | 'in place'
  | 'append'
  | 'recursive'
  | 'force'
  /** Nothing of use is printed, and only the status counts. */
  | 'quiet'
  /** The status becomes a verdict or an answer: `sort -c`, `jq -e`, `command -v`, `kill -0`. */
  | 'asks'
  | 'count'
  | 'inverts'
  | 'lists matching'
  | 'lists others'
  /** More or less than the line is printed: `grep -n`, `grep -o`. */
  | 'reformats'
  /** The pattern must match a whole word or line. */
  | 'whole'
  | 'extended'
  | 'fixed'
  | 'perl'
  /** Something other than a newline ends a record: `grep -z`, `read -d`. */
  | 'delimiter'
  /** Reading starts some way into the file. */
  | 'offset'
  | 'no input'
  | 'slurp'
  | 'global'
  | 'export'
  | 'nameref'
  | 'functions'
  | 'other';

export interface CommandSpec {
  readonly role: CommandRole;
  readonly isBuiltin?: true;
  /** When it reads its standard input. Without this, it may at any time. */
  readonly stdin?: 'never' | 'without files';
  /**
   * The spellings for each meaning. A `=` stands for each value that an option takes, and a `?` for
   * a value that may be joined to it. Only the options that take a value or matter need be listed.
   */
  readonly options?: Readonly<Partial<Record<Meaning, string>>>;
  /** As a rule, options may follow operands. They do not for builtins, wrappers and interpreters. */
  readonly optionsEnd?: 'at once' | 'at an operand';
  /** The last of these stands for all that follow. Without this, what it touches is not known. */
  readonly operands?: readonly Use[];
  /** For the last of two or more operands. */
  readonly lastOperand?: Use;
  /** For a wrapper: how many operands of its own stand before the command. */
  readonly ownOperands?: number;
}
