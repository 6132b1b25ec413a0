- id: chainlint
  name: chainlint
  description: Find broken &&-chains and other ways in which a shell test passes without testing
  entry: chainlint
  language: node
  # Shell scripts in or below a directory named t, test, tests or sharness, and Bats files anywhere.
  files: (^|/)(t|tests?|sharness)/.*\.(sh|t)$|\.bats$
  # One process starts faster than several, and uses threads where they pay.
  require_serial: true
