// The shell's builtins and the standard tools, with the options of POSIX, GNU and the BSDs.
import type { CommandRole, CommandSpec } from './command-spec';

/** Each key lists the commands that its row is for. */
type Rows = Readonly<Record<string, Omit<CommandSpec, 'role'>>>;

const ON_TEXT = { stdin: 'never', operands: ['text'] } as const;
const ON_PATHS = { stdin: 'never', operands: ['path'] } as const;
const ON_FILES = { stdin: 'without files', operands: ['input'] } as const;
const SCRIPTED = { stdin: 'without files', operands: ['script', 'input'] } as const;
const BUILTIN = { ...ON_TEXT, isBuiltin: true } as const;
const COPY_OPTIONS = {
  target: '-t= --target-directory=',
  recursive: '-r -R -a --recursive --archive',
  force: '-f --force',
  other: '-S= --suffix= -m= --mode= -o= --owner= -g= --group=',
};

// prettier-ignore
const ROWS: Readonly<Record<CommandRole, Rows>> = {
  check: {
    'test [': { ...BUILTIN, optionsEnd: 'at once' },
    'grep egrep fgrep zgrep': { ...SCRIPTED, options: {
      script: '-e= --regexp=', 'script file': '-f= --file=', quiet: '-q --quiet --silent', count: '-c --count',
      inverts: '-v --invert-match', 'lists matching': '-l --files-with-matches', 'lists others': '-L --files-without-match',
      extended: '-E --extended-regexp', fixed: '-F --fixed-strings --fixed-regexp', perl: '-P --perl-regexp',
      whole: '-w -x --word-regexp --line-regexp', delimiter: '-z --null-data',
      recursive: '-r -R -d= --recursive --dereference-recursive --directories=',
      reformats: '-o -H -n -b --only-matching --with-filename --line-number --byte-offset',
      // All the long ones are here, so that any other is known to be refused.
      other: `-A= -B= -C= -D= -m= --after-context= --before-context= --context= --devices= --max-count= --label=
        --include= --include-dir= --exclude= --exclude-dir= --exclude-from= --binary-files= --group-separator=
        --basic-regexp --binary --color --colour --decompress --help --ignore-case --initial-tab --line-buffered --mmap
        --no-filename --no-group-separator --no-ignore-case --no-messages --null --text --unix-byte-offsets --version`,
    } },
    cmp: { ...ON_FILES, operands: ['input', 'input', 'text'], options: {
      quiet: '-s --quiet --silent', offset: '-i= --ignore-initial=', other: '-n= --bytes=',
    } },
    diff: { ...ON_FILES, options: {
      quiet: '-q --brief', recursive: '-r --recursive', input: '-X= --exclude-from= --from-file= --to-file=',
      other: '-C= -D= -F= -I= -L= -S= -U= -W= -x= --exclude= --ignore-matching-lines= --label= --show-function-line= --width=',
    } },
  },
  question: {
    'type hash whence': BUILTIN,
    'which pgrep pidof mountpoint getent tty': ON_TEXT,
  },
  filter: {
    'cat tac rev zcat bzcat xzcat strings': ON_FILES,
    sed: { ...SCRIPTED, options: {
      script: '-e= --expression=', 'script file': '-f= --file=', 'in place': '-i? --in-place', other: '-l= --line-length=',
    } },
    'awk gawk mawk nawk': { ...SCRIPTED, optionsEnd: 'at an operand', options: {
      script: '-e= --source=', 'script file': '-f= --file=', 'in place': '-i= --include=', other: '-F= -v= --field-separator= --assign=',
    } },
    jq: { ...SCRIPTED, options: {
      asks: '-e --exit-status', 'no input': '-n --null-input', slurp: '-s --slurp', 'script file': '-f= --from-file=',
      input: '--slurpfile== --rawfile== --argfile==', other: '-L= --arg== --argjson== --indent= --args --jsonargs',
    } },
    sort: { ...ON_FILES, options: {
      output: '-o= --output=', asks: '-c -C --check',
      other: '-k= -t= -S= -T= --key= --field-separator= --buffer-size= --temporary-directory= --parallel= --sort=',
    } },
    uniq: { ...ON_FILES, lastOperand: 'output', options: { count: '-c --count', other: '-f= -s= -w= --skip-fields= --skip-chars= --check-chars=' } },
    'head tail': { ...ON_FILES, options: { other: '-n= -c= -s= --lines= --bytes= --pid= --sleep-interval=' } },
    cut: { ...ON_FILES, options: { other: '-b= -c= -d= -f= --bytes= --characters= --delimiter= --fields= --output-delimiter=' } },
    wc: { ...ON_FILES, options: { count: '-l -c -m -w --lines --bytes --chars --words' } },
    comm: { ...ON_FILES, options: { other: '--output-delimiter=' } },
    paste: { ...ON_FILES, options: { other: '-d= --delimiters=' } },
    join: { ...ON_FILES, options: { other: '-1= -2= -a= -e= -j= -o= -t= -v=' } },
    od: { ...ON_FILES, options: { other: '-A= -j= -N= -S= -t= -w? --address-radix= --format= --read-bytes= --skip-bytes=' } },
    'base64 base32 fold fmt expand unexpand': { ...ON_FILES, options: { other: '-w= -t= --wrap= --width= --tabs=' } },
    iconv: { ...ON_FILES, options: { output: '-o= --output=', other: '-f= -t= --from-code= --to-code=' } },
    'cksum sum md5sum sha1sum sha224sum sha256sum sha384sum sha512sum b2sum shasum': { ...ON_FILES, options: {
      asks: '-c --check', other: '-a= --algorithm=',
    } },
    tr: { operands: ['text'], optionsEnd: 'at an operand' },
    tee: { operands: ['output'], options: { append: '-a --append' } },
    'nl pr column hexdump xxd shuf tsort bc dc yq xmllint envsubst more less': {},
  },
  printer: {
    'echo pwd dirs jobs times caller': { ...BUILTIN, optionsEnd: 'at once' },
    printf: { ...BUILTIN, options: { variable: '-v=' } },
    print: BUILTIN,
    'expr seq yes': { ...ON_TEXT, optionsEnd: 'at once' },
    'basename dirname date uname arch id whoami groups logname hostname nproc getconf locale printenv tput ps free uptime uuidgen': ON_TEXT,
    'ls du df realpath readlink file': ON_PATHS,
    stat: { ...ON_PATHS, options: { other: '-c= --format= --printf=' } },
  },
  'file tool': {
    'cp install': { stdin: 'never', operands: ['input'], lastOperand: 'output', options: COPY_OPTIONS },
    mv: { stdin: 'never', operands: ['removed'], lastOperand: 'output', options: COPY_OPTIONS },
    ln: { ...ON_PATHS, lastOperand: 'output', options: { ...COPY_OPTIONS, recursive: '' } },
    'rm rmdir unlink': { stdin: 'never', operands: ['removed'], options: { recursive: '-r -R --recursive', force: '-f --force' } },
    'mkdir mkfifo mknod': { ...ON_PATHS, options: { force: '-p --parents', other: '-m= --mode=' } },
    touch: { stdin: 'never', operands: ['edited'], options: { path: '-r= --reference=', other: '-d= -t= --date=' } },
    truncate: { stdin: 'never', operands: ['edited'], options: { path: '-r= --reference=', other: '-s= --size=' } },
    // The mode may look like an option, as in `chmod -x`.
    'chmod chown chgrp chattr': { ...ON_PATHS, options: { recursive: '-R --recursive' } },
    'mktemp sync': ON_TEXT,
    find: { optionsEnd: 'at once', operands: ['path'] },
    [`dd tar cpio pax rsync patch split csplit shred fallocate link gzip gunzip bzip2 bunzip2 xz unxz zstd zip unzip
      setfacl getfacl setfattr getfattr lsattr ed`]: {},
  },
  'system tool': {
    kill: { ...BUILTIN, options: { asks: '-0', other: '-s= -n=' } },
    wait: { ...BUILTIN, options: { variable: '-p=' } },
    'disown fg bg': BUILTIN,
    'sleep usleep pkill killall': ON_TEXT,
    [`mount umount findmnt losetup lsblk blkid blockdev mkfs mkswap swapon swapoff modprobe insmod rmmod lsmod dmesg sysctl
      udevadm systemctl journalctl service logger lsof fuser stty useradd userdel usermod groupadd groupdel
      ip ifconfig ping ss netstat nc socat curl wget scp openssl gpg getopt ldd`]: {},
  },
  wrapper: {
    command: { isBuiltin: true, options: { asks: '-v -V' } },
    builtin: { isBuiltin: true },
    exec: { isBuiltin: true, options: { other: '-a=' } },
    time: { isBuiltin: true, options: { output: '-o= --output=', other: '-f= --format=' } },
    env: { options: { script: '-S= --split-string=', other: '-u= -C= --unset= --chdir=' } },
    timeout: { ownOperands: 1, options: { other: '-k= -s= --kill-after= --signal=' } },
    'sudo doas': { options: { asks: '-l -v --list --validate', other: '-u= -g= -C= -D= -h= -p= -r= -t= -T= -U= --user= --group= --chdir=' } },
    'nice ionice': { options: { other: '-n= -c= --adjustment= --class= --classdata=' } },
    stdbuf: { options: { other: '-i= -o= -e= --input= --output= --error=' } },
    xargs: { options: {
      input: '-a= --arg-file=', other: '-d= -E= -I= -L= -n= -P= -s= -e? -i? -l? --delimiter= --max-args= --max-procs= --max-chars=',
    } },
    'nohup setsid fakeroot busybox unshare': {},
    'chroot taskset': { ownOperands: 1 },
  },
  interpreter: {
    'eval . source': { isBuiltin: true, optionsEnd: 'at once' },
    'sh bash dash ksh zsh': { options: { script: '-c=', other: '-o= -O=' } },
    'perl ruby': { options: { script: '-e= -E=', 'in place': '-i?', other: '-I= -M? -m? -F?' } },
    'python python2 python3': { options: { script: '-c=', other: '-m= -W=' } },
    'node lua expect tclsh make su ssh': {},
  },
  declaration: {
    'local declare typeset readonly export integer float nameref': { ...BUILTIN, operands: ['variable'], options: {
      global: '-g', export: '-x', nameref: '-n', functions: '-f -F', asks: '-p',
    } },
  },
  setting: {
    'set let': { ...BUILTIN, optionsEnd: 'at once' },
    'shopt trap umask ulimit shift alias unalias enable complete compgen': BUILTIN,
    'cd pushd popd': { ...BUILTIN, operands: ['path'] },
    unset: { ...BUILTIN, operands: ['variable'], options: { functions: '-f' } },
    getopts: { ...BUILTIN, operands: ['text', 'variable', 'text'] },
    read: { isBuiltin: true, operands: ['variable'], options: { variable: '-a=', delimiter: '-d= -N=', other: '-i= -n= -p= -t= -u=' } },
    'mapfile readarray': { isBuiltin: true, operands: ['variable'], options: { delimiter: '-d=', other: '-C= -c= -n= -O= -s= -u=' } },
  },
  jump: { 'return exit break continue': BUILTIN },
  constant: { 'true : false': { ...BUILTIN, optionsEnd: 'at once' } },
};

/** With it all rows have one shape, which V8 reads faster. */
// prettier-ignore
const BLANK_ROW = {
  isBuiltin: undefined, stdin: undefined, options: undefined, optionsEnd: undefined, operands: undefined,
  lastOperand: undefined, ownOperands: undefined,
};
const COMMANDS = new Map<string, CommandSpec>();
for (const [role, rows] of Object.entries(ROWS) as [CommandRole, Rows][]) {
  for (const [names, row] of Object.entries(rows)) {
    const spec = { ...BLANK_ROW, ...row, role };
    for (const name of names.split(/\s+/)) COMMANDS.set(name, spec);
  }
}

/** Undefined for what is no builtin and no standard tool. */
export function specOf(name: string): CommandSpec | undefined {
  return COMMANDS.get(name);
}

export function roleOf(name: string): CommandRole | undefined {
  return COMMANDS.get(name)?.role;
}

/** `env` for `/usr/bin/env`. Any other program keeps its path, which tells it from a function of that name. */
export function withoutUsualPath(name: string): string {
  const bare = name.startsWith('/') ? name.replace(/^(?:\/usr)?\/s?bin\//, '') : name;
  return bare === name || COMMANDS.has(bare) ? bare : name;
}

export function isStandardCommand(name: string): boolean {
  return COMMANDS.has(withoutUsualPath(name));
}

/** For a list that is made once, such as the names that a rule visits. */
export function commandsWhere(test: (spec: CommandSpec) => boolean): string[] {
  const names: string[] = [];
  COMMANDS.forEach((spec, name) => test(spec) && names.push(name));
  return names;
}

export const STANDARD_WRAPPERS = commandsWhere(({ role }) => role === 'wrapper');
