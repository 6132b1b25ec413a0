import { lint, type Finding, type LintOptions } from 'chainlint';

const options: Required<Pick<LintOptions, 'plain' | 'enable'>> = { plain: true, enable: [] };
const text = '#!/bin/sh\n! frob bad\nfrob good\n';

function show({ rule, line, column, endLine, endColumn, test, fixable, related }: Finding): string {
  const title: string | null = test;
  const place: number[] = [line, column, endLine, endColumn];
  return [rule, ...place, title, fixable, related?.line].map(String).join(' ');
}

console.log(lint(text).length);
console.log(lint(text, options).map(show).join('\n'));
