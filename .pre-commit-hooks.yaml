- id: chainlint
  name: chainlint
  description: Find broken &&-chains and other ways in which a shell test passes without testing
  # A test or its library can have any name, so chainlint picks them from all that is committed.
  # It adds the tests that load a committed library.
  entry: chainlint --only-tests --cache
  language: node
  # One process starts faster than several, and uses threads where they pay.
  require_serial: true
