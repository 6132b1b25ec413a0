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

function paragraphs(heading: string, rule: Rule, showCode: (code: string) => string): string {
  const state = rule.isDefault
    ? 'On by default.'
    : `Off until enabled with \`--enable ${rule.name}\`.`;
  return `${[heading, rule.explanation, state, 'Bad:', showCode(rule.bad), 'Good:', showCode(rule.good)].join('\n\n')}\n`;
}
