// Where the `syntax` rule and `dash -n` / `bash -n` may differ, and why.
// `weRefuse` is true where we report what one shell accepts, false where we accept what both refuse.
module.exports = [
  {
    reason:
      'bash syntax is read as bash reads it, even where a mistake in it gives dash plain words',
    weRefuse: true,
    onlyShell: 'dash',
    pattern: /\[\[|\(\([^]*<<|\$'|\bfunction\b|\btime\b|&>/,
  },
  {
    reason: 'dash takes any operator for a pattern in a `case`',
    weRefuse: true,
    onlyShell: 'dash',
    pattern: /\bcase\b[^]*(?:[(|\n]|\bin)\s*(?:[;&|<>(]|&&|\|\||;;)\s*[|)]/,
  },
  {
    reason: 'dash takes a quote or a stray `)` in `$(( ))` for an ordinary character',
    weRefuse: true,
    onlyShell: 'dash',
    pattern: /\$\(\([^)]*(?:['"]|\)(?!\)))/,
  },
  {
    reason: 'bash does not look into `$((a) | b)`, `((…))` or `!(…)` until it runs them',
    weRefuse: true,
    onlyShell: 'bash',
    pattern: /\(\(|[!@?*+]\(/,
  },
  {
    reason: 'bash reads `name[a (b)]` as one word, the name of no command, also if no `=` follows',
    weRefuse: true,
    onlyShell: 'bash',
    pattern: /\w\[\[/,
  },
  {
    reason: 'a `${` without a proper name is an error only when it is expanded',
    weRefuse: true,
    pattern: /\$\{(?!\w+(?:\}|:-))/,
  },
  {
    reason: 'a comment in `$(( ))` is an error only when it is expanded',
    weRefuse: true,
    pattern: /\$\(\([^)]*\s#/,
  },
  {
    reason: 'the insides of `[[ ]]`, `for (( ))` and `name=( )` are not checked',
    weRefuse: false,
    pattern:
      /\[\[(?! \$x =~ \^\(a\|b\)\+\$ && -n \$y \]\])|for *\(\((?!i = 0; i < 3; i\+\+\)\))|=\((?!one "two three"\))/,
  },
  {
    reason:
      'a script may mix what only bash takes with what only dash takes, such as `f() command`',
    weRefuse: false,
    pattern: /[\w:-]\s*\(\s*\)\s*[^\s{(]/,
  },
];
