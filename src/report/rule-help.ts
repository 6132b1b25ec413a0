import { RULES } from '../rules/registry';
import type { Rule } from '../rules/rule';

export function listRules(): string {
  const width = Math.max(...RULES.map(({ name }) => name.length));
  return RULES.map(
    ({ name, isDefault, summary }) =>
      `${name.padEnd(width)}  ${isDefault ? 'on ' : 'off'}  ${summary}\n`,
  ).join('');
}

export function explainInText(rule: Rule): string {
  const indent = (code: string): string => code.replace(/^/gm, '    ');
  return paragraphs(`${rule.name}: ${rule.summary}`, rule, indent);
}

export function explainInMarkdown(rule: Rule): string {
  return paragraphs(`## ${rule.name}`, rule, (code) => `\`\`\`sh\n${code}\n\`\`\``);
}

/** The text of docs/rules.md. */
export function rulesPage(): string {
  const rows = RULES.map(
    ({ name, isDefault, summary }) =>
      `| [\`${name}\`](#${name}) | ${isDefault ? 'on' : 'off'} | ${summary.split(';')[0].replaceAll('|', '\\|')} |\n`,
  );
  return [
    '# Rules\n',
    '<!-- Written by `npm run docs` from src/rules/. -->\n',
    "A test passes when its body ends with status 0, so a failure that does not reach that status is a\ncheck that nobody makes. A rule's annotation is its name in capitals. `--explain RULE` prints the\ntext below.\n",
    `| rule | default | what goes wrong |\n| --- | --- | --- |\n${rows.join('')}`,
    ...RULES.map(explainInMarkdown),
  ].join('\n');
}

function paragraphs(heading: string, rule: Rule, showCode: (code: string) => string): string {
  const state = rule.isDefault
    ? 'On by default.'
    : `Off until enabled with \`--enable ${rule.name}\`.`;
  return `${[heading, rule.explanation, state, 'Bad:', showCode(rule.bad), 'Good:', showCode(rule.good)].join('\n\n')}\n`;
}
