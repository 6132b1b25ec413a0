// Test bodies that are correct by construction, and the faults that can be put into them.
// `check` is a command whose failure must fail the test; `try`, `yes_` and `no_` may do as they like.
const fc = require('fast-check');

const ARGUMENTS = [
  '', '', 'done fi esac }', '"a; b && c"', "'$?' \"\\$?\"", 'HEAD@{1} a{b,c}', '-m exit', 'a#b', '\\\n\t--spliced', '"two\nlines"',
  '"${unset:-a;b}"', '$((1 << 2))', '"<<EOF"', '\\; \\& x', '>/dev/null 2>&1', 'return 1', '"$(echo \')\')"', 'é😀',
]; // prettier-ignore
const LEAVES = [
  'check',
  'check',
  'check',
  'heredoc',
  'tolerated',
  'background',
  'fallback',
  'status',
  'diagnosed',
  'negated',
  'assignment',
  'designed',
  'filter',
];
/** Each fails when all is well. */
const FAILS_BY_DESIGN = [
  'read -r -d "" text </dev/null', 'test -f absent && rm absent', '[ -n "$unset" ] && option=-x', 'grep -q word /dev/null && try never',
  'for n in 1 2; do test $n -gt 5 && bad=1; done', 'for n in 1 2; do test $n = 5 && return 1; done', 'count=$(grep -c word /dev/null)',
  'answer=$(test -f absent && echo yes)', 'rm absent 2>/dev/null', 'if :; then test -f absent && rm absent; fi', 'zero=$(expr 1 - 1)',
]; // prettier-ignore
const NESTS = [
  'subshell',
  'group',
  'substitution',
  'backquotes',
  'if',
  'case',
  'function',
  'for',
  'for',
  'while',
  'piped',
];

const step = (depth) =>
  fc.record({
    kind: fc.constantFrom(...LEAVES, ...(depth > 0 ? NESTS : [])),
    variant: fc.nat(ARGUMENTS.length - 1),
    layout: fc.nat(4),
    steps: depth > 0 ? fc.array(step(depth - 1), { minLength: 1, maxLength: 3 }) : fc.constant([]),
  });

/** `fault` picks one of the places where a fault fits, and `faultVariant` its form there. */
const program = fc.record({
  steps: fc.array(
    fc.oneof(
      { arbitrary: step(3), weight: 1 },
      { arbitrary: step(2), weight: 2 },
      { arbitrary: step(1), weight: 3 },
    ),
    { minLength: 1, maxLength: 3 },
  ),
  fault: fc.option(fc.nat(999), { freq: 3 }),
  faultVariant: fc.nat(3),
});

class Writer {
  constructor(faultSite, faultVariant) {
    Object.assign(this, { faultSite, faultVariant, sites: 0, names: 0, fault: null });
  }

  /** Whether the fault goes here. `rule` is the one that should find it. */
  isFaulty(rule) {
    if (this.sites++ !== this.faultSite) return false;
    this.fault = rule;
    return true;
  }

  call(stub, { rounds }, variant = 0) {
    return `${stub} ${++this.names}-${rounds} ${ARGUMENTS[variant]}`.trimEnd();
  }

  /** The steps joined by `&&`, then `ending`, then a newline. */
  chain(steps, place, ending = '') {
    return steps
      .map((each, index) => {
        const { code, heredoc = '', isBackgrounded } = this.step(each, place, index > 0);
        const isLast = index === steps.length - 1;
        const lineEnd = `${each.layout === 1 ? ' # a comment; with (things) && "quotes' : ''}\n${heredoc}${each.layout === 2 ? '\n' : ''}`;
        if (isBackgrounded) return `${code}\nwait${isLast ? ending : ' &&'}\n`;
        if (isLast) return code + ending + lineEnd;
        const isBroken = this.isFaulty('amp');
        if (each.layout === 3 && !heredoc) return code + (isBroken ? '; ' : ' && ');
        return code + (isBroken ? '' : ' &&') + lineEnd;
      })
      .join('');
  }

  loopBody(steps, place, variable, layout) {
    const inner = { ...place, rounds: `${place.rounds}\${${variable}}` };
    const guard = ` || ${place.leave} 1`;
    const first = layout === 4 ? `${this.call('no_', inner)} && continue\n` : '';
    if (!this.isFaulty('loop')) return first + this.chain(steps, inner, guard);
    if (this.faultVariant === 1) return first + this.chain(steps, inner, ' || break');
    if (this.faultVariant === 2) {
      return first + this.chain(steps, inner, `${guard} &&`) + `${this.call('check', inner)}\n`;
    }
    if (this.faultVariant === 3) {
      return `${first}(\n${this.chain(steps, { ...inner, leave: 'exit' }, ' || exit 1')})\n`;
    }
    return first + this.chain(steps, inner);
  }

  step({ kind, variant, layout, steps }, place, hasEarlierSteps) {
    const call = (stub) => this.call(stub, place, variant);
    const inSubshell = { ...place, leave: 'exit' };
    const name = `v${++this.names}`;
    switch (kind) {
      case 'check':
        return { code: call('check') };
      case 'heredoc': {
        // bash 5.2 drops a `;` that follows a here-doc inside `$( )`.
        if (place.inSubstitution) return { code: call('check') };
        const [opener, indent] = [
          [`<<${name}`, ''],
          [`<<-\\${name}`, '\t'],
          [`<< '${name}'`, ''],
        ][variant % 3];
        const isFaulty = this.isFaulty('heredoc');
        const terminator = isFaulty
          ? [`  ${name}`, `${name} &&`, `${name} `, 'other'][this.faultVariant]
          : name;
        return {
          code: `${this.call('check', place)} ${opener}`,
          heredoc: `${indent}not; code && ) # it's "text\n${indent}${terminator}\n`,
        };
      }
      case 'tolerated': {
        const code = `${call('try')} || ${variant % 2 ? ':' : 'true'}`;
        return { code: hasEarlierSteps && this.isFaulty('mask') ? code : `{ ${code}; }` };
      }
      case 'background':
        if (hasEarlierSteps && this.isFaulty('background')) {
          return { code: `${call('try')} &`, isBackgrounded: true };
        }
        return { code: `{ ${call('try')} & } && wait` };
      case 'fallback':
        return { code: `{ ${call('no_')} || ${call('check')}; }` };
      case 'status':
        return { code: `{ ${call('check')}; test $? = 0; }` };
      case 'diagnosed':
        return {
          code: `if ! ${call('check')}\nthen\n${call('try')}\n${call('try')}; ${variant % 2 ? 'false' : `${place.leave} 1`}\nfi`,
        };
      case 'negated':
        return { code: `! ${call('no_')}` };
      case 'designed': {
        const code = FAILS_BY_DESIGN[variant % FAILS_BY_DESIGN.length];
        const [before, after] = [this.call('check', place), this.call('check', place)];
        if (!this.isFaulty('by design')) return { code: `{ { ${code}; } || :; } && ${after}` };
        return { code: `{\n${before} || ${place.leave} 1\n${code}\n${after}\n}` };
      }
      case 'filter':
        return {
          code: `printf '%s\\n' a b | while read ${name}; do test $${name} = a && echo yes; done | grep -q yes`,
        };
      case 'assignment':
        return { code: `${name}="a b"` };
      case 'subshell':
        return { code: `( ${this.chain(steps, inSubshell)})${variant % 2 ? ' >/dev/null' : ''}` };
      case 'group':
        return { code: `{\n${this.chain(steps, place)}}` };
      case 'substitution': {
        const [open, close] = [
          ['', ''],
          ['"', '"'],
          ['${unset:-', '}'],
        ][variant % 3];
        return {
          code: `${name}=${open}$( ${this.chain(steps, { ...inSubshell, inSubstitution: true })})${close}`,
        };
      }
      case 'backquotes':
        return { code: `${name}=\`${this.chain(steps, inSubshell).replace(/[\\`]/g, '\\$&')}\`` };
      case 'if': {
        const taken = this.chain(steps, place);
        if (variant % 2) return { code: `if ${call('yes_')}; then ${taken}fi` };
        return { code: `if ${call('no_')}\nthen :\nelif ${call('no_')}\nthen :\nelse\n${taken}fi` };
      }
      case 'case':
        return {
          code: `case b in\n"a)") : ;;\n${variant % 2 ? '(' : ''}b|c)\n${this.chain(steps, place)};;\nesac`,
        };
      case 'function':
        return {
          code: `${name} () {\n${this.chain(steps, { ...place, leave: 'return' })}} && ${name}`,
        };
      case 'for':
        return {
          code: `for ${name} in do done${variant % 2 ? '; ' : '\n'}do\n${this.loopBody(steps, place, name, layout)}done`,
        };
      case 'while': {
        const header =
          variant % 2 ? `while test $((${name} += 1)) -le 2` : `until test $((${name} += 1)) -gt 2`;
        return {
          code: `${name}=0 && ${header}\ndo\n${this.loopBody(steps, place, name, layout)}done`,
        };
      }
      case 'piped':
        return {
          code: `printf '%s\\n' a b |\nwhile read ${name}\ndo\n${this.loopBody(steps, inSubshell, name, layout)}done`,
        };
    }
  }
}

/** `body` has the fault, if there is a place for it; `correct` is the same without. */
function write({ steps, fault, faultVariant }) {
  const place = { leave: 'return', rounds: '' };
  const survey = new Writer(-1, 0);
  const correct = survey.chain(steps, place);
  if (fault === null || survey.sites === 0) return { body: correct, correct, fault: null };
  const writer = new Writer(fault % survey.sites, faultVariant);
  return { body: writer.chain(steps, place), correct, fault: writer.fault };
}

module.exports = { program, write };
