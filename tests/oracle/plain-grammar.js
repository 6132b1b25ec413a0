// Plain scripts whose checks each stand on a line of their own, and can each be made to fail.
// Whether a form counts often depends on where it stands, which is left to the shell to tell.
const fc = require('fast-check');

/** With FAIL=N, the first call for N goes wrong: `frob` fails, `absent` succeeds and `say` prints "bad". */
const LIBRARY = `strikes () { [ "$1" = "$FAIL" ] && [ ! -e "$STRUCK" ] && : >"$STRUCK"; }
frob () { if strikes "$1"; then return 1; fi; }
absent () { if strikes "$1"; then return 0; fi; return 1; }
say () { if strikes "$1"; then echo bad; else echo ok; fi; }
`;

const STARTS = [
  '#!/bin/sh\nset -e',
  '#!/bin/sh\nset -o errexit',
  '#!/bin/sh\nset -u -e',
  '#!/bin/sh\nset -fue',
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
  (n) => `frob ${n} || echo "frob failed"`,
  (n) => `if absent ${n}; then echo "this should not be here"; fi`,
  (n) => `frob ${n} || { echo "frob failed"; false; }`,
  (n) => `! absent ${n} || true`,
  (n) => `(absent ${n} && exit 1) || true`,
];
/** They leave their shell, so they count wherever its status does. */
const EXITING_FORMS = [
  (n) => `frob ${n} || exit 1`,
  (n) => `absent ${n} && exit 1 || echo "failed as expected"`,
  (n) => `if absent ${n}; then echo "this should not be here"; exit 1; fi`,
];
const BASH_FORMS = [
  (n) => `[[ $(say ${n}) == ok ]]`,
  (n) => `(( $(say ${n} | grep -c ok) ))`,
  (n) => `false || [[ $(say ${n}) == ok ]]`,
  (n) => `[[ $(say ${n}) == ok ]] || false`,
  (n) => `[[ $(say ${n}) == ok ]] && [[ -d / ]]`,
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
  subshell: (body) => `(\n${body})`,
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
};
const NESTS = { ...IN_SAME_SHELL, ...IN_SUBSHELL, ...WITHOUT_ERREXIT };

function scripts(forms, nests) {
  const leaf = fc.record({ form: fc.constantFrom(...forms) });
  const nest = (inner) =>
    fc.record({
      nest: fc.constantFrom(...Object.keys(nests)),
      steps: fc.array(inner, { minLength: 1, maxLength: 3 }),
    });
  return fc.record({
    start: fc.constantFrom(...STARTS),
    steps: fc.array(fc.oneof(leaf, nest(fc.oneof(leaf, leaf, nest(leaf)))), {
      minLength: 1,
      maxLength: 4,
    }),
  });
}

/** Each check's line ends in `# N`, and each call of a function in the numbers of all its checks. */
function writeScript({ start, steps }) {
  const functions = [];
  let checks = 0;
  const write = (list, mayExit) => list.map((step) => writeStep(step, mayExit)).join('');
  const writeStep = ({ form, nest, steps: inner }, mayExit) => {
    if (form) {
      return `${(mayExit || !EXITING_FORMS.includes(form) ? form : FORMS[0])(++checks)} # ${checks}\n`;
    }
    // An `exit` whose status is lost in its turn is beyond the rules.
    const wrap = mayExit || !(nest in WITHOUT_ERREXIT) ? NESTS[nest] : NESTS.group;
    const first = checks + 1;
    const body = write(inner, mayExit && !(nest in WITHOUT_ERREXIT));
    const numbers = Array.from({ length: checks - first + 1 }, (_, index) => first + index);
    const call = () => {
      const name = `step_${functions.length}`;
      functions.push(`${name} () {\n${body}}\n`);
      return name;
    };
    return `${wrap(body, call)}${nest === 'helper' ? ` # ${numbers.join(' ')}` : ''}\n`;
  };
  const body = write(steps, true);
  const preamble = `${start}\n. "$LIBRARY"\ninsist () { "$@" || exit 1; }\n`;
  return { text: preamble + functions.join('') + body, checks };
}

module.exports = {
  LIBRARY,
  portableScript: scripts([...FORMS, ...EXITING_FORMS], NESTS),
  bashScript: scripts(BASH_FORMS, IN_SAME_SHELL),
  writeScript,
};
