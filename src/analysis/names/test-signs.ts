/** Goes by the text alone, as a syntax error can hide every test from the parser. */
export function showsSignsOfTests(text: string, testFunctions: ReadonlySet<string>): boolean {
  if (
    /^[ \t]*(?:test_description=|test_done[ \t]*\r?$|test_expect_\S+ +[^ (]|@test )/m.test(text)
  ) {
    return true;
  }
  for (const [, name] of text.matchAll(
    /(?:^|[;&|{] |\b(?:then|do) )[ \t]*([\w:.-]+)[ \t]+[^ (]/gm,
  )) {
    if (testFunctions.has(name)) return true;
  }
  return false;
}
