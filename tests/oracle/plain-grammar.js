// Plain scripts whose checks each stand on a line of their own, and can each be made to fail.
// Whether a form counts often depends on where it stands, which is left to the shell to tell.
const fc = require('fast-check');

/** With FAIL=N, the first call for N goes wrong: `frob` fails, `absent` succeeds and `say` prints "bad". */
const LIBRARY = `strikes () { [ "$1" = "$FAIL" ] && [ ! -e "$STRUCK" ] && : >"$STRUCK"; }
frob () { if strikes "$1"; then return 1; fi; }
absent () { if strikes "$1"; then return 0; fi; return 1; }
say () { if strikes "$1"; then echo bad; else echo ok; fi; }
`;

const SET_E = [
  'set -e',
  'set -o errexit',
  'set -u -e',
  'set -fue',
  'set -e && set -u',
  'if set -e; then :; fi',
  'strict () { set -e; }\nstrict',
  "eval 'set -e'",
  'set -e\n(set +e)',
  'set -e\nlenient () { set +e; }\nlenient\nset -e',
];
const ERR_TRAPS = ["trap 'exit 1' ERR", 'give_up () { echo stopped; exit 1; }\ntrap give_up ERR'];
/** `# all` marks the line that hides every failure. */
const EXIT_TRAPS = [
  ...Array(8).fill(''),
  "trap 'echo done' EXIT\n",
  "trap 'code=$?; echo done; exit $code' EXIT\n",
  "trap 'echo done; exit' EXIT\n",
  "trap 'exit 0' USR1\n",
  "trap 'exit 0' EXIT\ntrap - EXIT\n",
  "trap 'echo done; exit 0' EXIT # all\n",
  'tidy () {\necho done\nexit 0 # all\n}\ntrap tidy 0\n',
];

const FORMS = [
  (n) => `[ "$(say ${n})" = ok ]`,
  (n) => `say ${n} | grep -q ok`,
  (n) => `! absent ${n}`,
  (n) => `! say ${n} | grep -q bad`,
  (n) => `false || ! absent ${n}`,
  (n) => `! absent ${n} || false`,
  (n) => `( ! absent ${n} )`,
  (n) => `! absent ${n}; test $? = 0`,
  (n) => `if ! frob ${n}; then false; fi`,
  (n) => `word=$(say ${n}); [ "$word" = ok ] && [ -d / ]`,
  (n) => `say ${n} | grep -q ok && echo ok | grep -q ok`,
  (n) => `frob ${n} && [ -d / ]`,
  (n) => `frob ${n} && [ -d / ] || false`,
  (n) => `[ -e /absent ] && rm /absent; test "$(say ${n})" = ok`,
  (n) => `frob ${n} || { echo "frob failed"; false; }`,
];
/** Where the output is captured, `mask` takes what they print for a record. */
const MASKING_FORMS = [
  (n) => `frob ${n} || echo "frob failed"`,
  (n) => `if absent ${n}; then echo "this should not be here"; fi`,
  (n) => `! absent ${n} || true`,
  (n) => `(absent ${n} && exit 1) || true`,
];
/** They leave their shell, so they count wherever its status does. */
const EXITING_FORMS = [
  (n) => `frob ${n} || exit 1`,
  (n) => `absent ${n} && exit 1 || echo "failed as expected"`,
  (n) => `if absent ${n}; then echo "this should not be here"; exit 1; fi`,
];
/** Without `set -e`, a plain command may be a mere step, so these are the forms with no other use. */
const BARE_FORMS = [
  (n) => `[ "$(say ${n})" = ok ]`,
  (n) => `test "$(say ${n})" != bad`,
  (n) => `say ${n} | grep -q ok`,
  (n) => `say ${n} | grep ok >/dev/null`,
  (n) => `! absent ${n}`,
  (n) => `! say ${n} | grep -q bad`,
  (n) => `frob ${n} || (echo "no"; exit 1)`,
  (n) => `frob ${n}; test $? = 0`,
  (n) => `[ "$(say ${n})" = ok ]; [ $? -eq 0 ] || exit 1`,
  (n) => `say ${n} | grep -q ok; code=$?; if [ $code != 0 ]; then exit $code; fi`,
  (n) => `! absent ${n} || exit 1`,
];
const BASH_FORMS = [
  (n) => `[[ $(say ${n}) == ok ]]`,
  (n) => `(( $(say ${n} | grep -c ok) ))`,
  (n) => `false || [[ $(say ${n}) == ok ]]`,
  (n) => `[[ $(say ${n}) == ok ]] || false`,
  (n) => `[[ $(say ${n}) == ok ]] && [[ -d / ]]`,
  (n) => `[[ $(say ${n}) == ok ]] && [[ $(echo ok) == ok ]]`,
  (n) => `[ "$(say ${n})" = ok ]`,
];

/** `call` turns a body into a function, and gives its name. */
const IN_SAME_SHELL = {
  group: (body) => `{\n${body}}`,
  branch: (body) => `if true; then\n${body}fi`,
  arm: (body) => `case a in\na)\n${body};;\nesac`,
  fallback: (body) => `false || {\n${body}}`,
  loop: (body) => `for round in 1 2; do\n${body}done`,
  helper: (body, call) => call(body),
};
const IN_SUBSHELL = {
  subshell: (body) => `(\n:\n${body})`,
  piped: (body) => `echo | {\n${body}}`,
};
const WITHOUT_ERREXIT = {
  tested: (body) => `(\n${body}) || exit 1`,
  testedAgain: (body) => `(\nset -e\n${body}) || exit 1`,
  condition: (body) => `if {\n${body}}; then :; else exit 1; fi`,
  testedHelper: (body, call) => `${call(body)} || exit 1`,
  negatedHelper: (body, call) => `if ! ${call(body)}; then exit 1; fi`,
  wrappedHelper: (body, call) => `insist ${call(body)}`,
  switchedOff: (body) => `(\nset +e\n${body})`,
  switchedOffInCondition: (body) => `(\nif set +e; then :; fi\n${body})`,
  switchedOffByFunction: (body) => `(\nrelax\n${body})`,
};
/** bash drops `set -e` there, and dash does not. */
const IN_SUBSTITUTION = {
  captured: (body) => `printed=$(\n${body})`,
  capturedHelper: (body, call) => `printed=$(${call(body)})`,
};
const NESTS = { ...IN_SAME_SHELL, ...IN_SUBSHELL, ...WITHOUT_ERREXIT };
const { tested, condition, testedHelper, negatedHelper, wrappedHelper } = WITHOUT_ERREXIT;
const IN_CONDITION = { tested, condition, testedHelper, negatedHelper, wrappedHelper };
/** Without `set -e`, the call of a function is a plain command, and may be a mere step. */
const { group, branch, arm, fallback, loop } = IN_SAME_SHELL;
const WITHOUT_BARE_CALLS = { group, branch, arm, fallback, loop, ...IN_CONDITION };
const ALL_NESTS = { ...NESTS, ...IN_SUBSTITUTION };
const ALL_FORMS = [...FORMS, ...MASKING_FORMS, ...EXITING_FORMS];
/** With `set -E`, bash runs an ERR trap for a `( )` that holds only a negation, though that succeeds. */
const isLoneNegation = (form) => form(0).startsWith('( !');

function scripts({ shell = 'sh', starts, forms, nests, endings = [''] }) {
  const leaf = fc.record({ form: fc.constantFrom(...forms) });
  const nest = (inner) =>
    fc.record({
      nest: fc.constantFrom(...Object.keys(nests)),
      steps: fc.array(inner, { minLength: 1, maxLength: 3 }),
    });
  return fc.record({
    start: fc.constantFrom(...starts.map((start) => `#!/bin/${shell}\n${start}\n`)),
    exitTrap: fc.constantFrom(...EXIT_TRAPS),
    steps: fc.array(fc.oneof(leaf, nest(fc.oneof(leaf, leaf, nest(leaf)))), {
      minLength: 1,
      maxLength: 4,
    }),
    ending: fc.constantFrom(...endings),
  });
}

const exits = (form) => /exit (?:1|\$code)(?!\))/.test(form(0));

/** Each check's line ends in `# N`, and each call of a function in the numbers of all its checks. */
function writeScript({ start, exitTrap, steps, ending }) {
  const functions = [];
  let checks = 0;
  const write = (list, mayExit) => list.map((step) => writeStep(step, mayExit)).join('');
  const writeStep = ({ form, nest, steps: inner }, mayExit) => {
    if (form) return `${(mayExit || !exits(form) ? form : FORMS[0])(++checks)} # ${checks}\n`;
    // An `exit` or a `( )` whose status is lost in its turn is beyond the rules.
    const dropsErrexit = nest in WITHOUT_ERREXIT || nest in IN_SUBSTITUTION;
    const wrap = mayExit || !dropsErrexit ? ALL_NESTS[nest] : NESTS.group;
    const first = checks + 1;
    const body = write(inner, mayExit && !dropsErrexit);
    const numbers = Array.from({ length: checks - first + 1 }, (_, index) => first + index);
    const call = () => {
      const name = `step_${functions.length}`;
      functions.push(`${name} () {\n${body}}\n`);
      return name;
    };
    return `${wrap(body, call)}${nest === 'helper' ? ` # ${numbers.join(' ')}` : ''}\n`;
  };
  const body = write(steps, true);
  const helpers = 'insist () { "$@" || exit 1; }\nrelax () { set +e; }\n';
  return { text: start + exitTrap + helpers + functions.join('') + body + ending, checks };
}

/** For each way to give a verdict: its scripts, and the shells that run them. */
const FAMILIES = {
  'set -e': {
    shells: ['dash', 'bash'],
    grammar: scripts({ starts: SET_E, forms: ALL_FORMS, nests: NESTS }),
  },
  "'[[ ]]' and '(( ))'": {
    shells: ['bash'],
    grammar: scripts({ starts: SET_E, forms: BASH_FORMS, nests: IN_SAME_SHELL }),
  },
  "'$( )' in dash": {
    shells: ['dash'],
    grammar: scripts({
      shell: 'dash',
      starts: SET_E,
      forms: [...FORMS, ...EXITING_FORMS],
      nests: { ...IN_SAME_SHELL, ...IN_SUBSTITUTION },
    }),
  },
  "'$( )' in bash": {
    shells: ['bash'],
    grammar: scripts({
      shell: 'bash',
      starts: ['set -e', 'set -e\nshopt -s inherit_errexit', 'set -e -o posix'],
      forms: [...FORMS, ...EXITING_FORMS],
      nests: { ...IN_SAME_SHELL, ...IN_SUBSTITUTION },
    }),
  },
  'an ERR trap with set -E': {
    shells: ['bash'],
    grammar: scripts({
      shell: 'bash',
      starts: ERR_TRAPS.flatMap((trap) => [`set -E\n${trap}`, `${trap}\nset -o errtrace`]),
      forms: ALL_FORMS.filter((form) => !isLoneNegation(form)),
      nests: { ...IN_SAME_SHELL, ...IN_SUBSHELL, ...IN_CONDITION },
    }),
  },
  'an ERR trap without set -E': {
    shells: ['bash'],
    grammar: scripts({
      shell: 'bash',
      starts: ERR_TRAPS,
      forms: [...BARE_FORMS, ...EXITING_FORMS],
      nests: WITHOUT_BARE_CALLS,
    }),
  },
  'no set -e': {
    shells: ['dash', 'bash'],
    grammar: scripts({
      starts: ['', 'set -u', '(set -e)'],
      forms: [...BARE_FORMS, ...EXITING_FORMS],
      nests: WITHOUT_BARE_CALLS,
      endings: ['', 'exit 0\n', 'exit\n', 'exit $?\n', 'echo done\n'],
    }),
  },
};

module.exports = { FAMILIES, LIBRARY, writeScript };
