const fc = require('fast-check');
const { program, write } = require('./grammar');

const BASH = [
  '[[ $x =~ ^(a|b)+$ && -n $y ]]', '(( n += 1 << 2 ))', 'for ((i = 0; i < 3; i++)); do a; done', 'names=(one "two three")',
  'a <<<"b; c" &>log', 'diff <(a) >(b) |& c', 'function f { a; }', 'case x in a) b ;& c) d ;;& esac', "echo $'it\\'s'",
  'rm !(keep|these) @(a|b)', 'x=$( ((a; b) | c) )', 'y=$((cd a; b) | c)', 'time { a; }', 'time -p { a; }', 'exec {fd}<a',
]; // prettier-ignore
const TOKENS = [
  ';', '&', '&&', '||', '|', '(', ')', '{', '}', ';;', '\n', '!', '>', '<', '"', "'", '`', '$(', '${', '\\', '#', ' ', 'word', 'a=b',
  'if', 'then', 'elif', 'else', 'fi', 'for', 'in', 'while', 'do', 'done', 'case', 'esac', '()', '<<X',
]; // prettier-ignore

// bash comes last, as dash takes its `<<` for a here-doc that hides whatever follows.
const script = fc
  .tuple(program, fc.option(fc.constantFrom(...BASH), { freq: 2 }))
  .map(([tree, bash]) => `${write(tree).body}${bash ?? ':'}\n`);

const mutation = fc.record({
  at: fc.nat(9999),
  removed: fc.nat(1),
  token: fc.option(fc.constantFrom(...TOKENS), { freq: 3 }),
  padding: fc.constantFrom(' ', ''),
});

/** A generated script with up to two of its tokens removed, replaced or added. */
const mutatedScript = fc
  .tuple(script, fc.array(mutation, { maxLength: 2 }))
  .map(([text, mutations]) => {
    const tokens = text.match(/\w+|&&|\|\||;;|[^]/gu);
    for (const { at, removed, token, padding } of mutations) {
      tokens.splice(at % tokens.length, removed, token === null ? '' : padding + token + padding);
    }
    return tokens.join('');
  });

module.exports = { mutatedScript, TOKENS };
