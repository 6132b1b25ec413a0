import { HARNESSES } from '../harness/detect';
import { RULES } from '../rules/registry';
import { isFor, type Lesson, type Rule } from '../rules/rule';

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
    (rule) =>
      `| [\`${rule.name}\`](#${rule.name}) | ${rule.isDefault ? 'on' : 'off'} | ${frameworksOf(rule)} | ${rule.summary.split(';')[0].replaceAll('|', '\\|')} |\n`,
  );
  return [
    '# Rules\n',
    '<!-- Written by `npm run docs` from src/rules/. -->\n',
    "A check counts only if its failure fails the test, and if it looks at the right thing. A rule's annotation\nis its name in capitals. `--explain RULE` prints the text below.\n",
    `| rule | default | for | what goes wrong |\n| --- | --- | --- | --- |\n${rows.join('')}`,
    ...RULES.map(explainInMarkdown),
  ].join('\n');
}

function paragraphs(heading: string, rule: Rule, showCode: (code: string) => string): string {
  const state = rule.isDefault
    ? 'On by default'
    : `Off until enabled with \`--enable ${rule.name}\``;
  const examples = ({ bad, good }: Lesson): string[] => [
    'Bad:',
    showCode(bad),
    'Good:',
    showCode(good),
  ];
  const { explanation, inBats } = rule;
  const bats = inBats
    ? [
        `In Bats: ${inBats.explanation.replace(/^./, (first) => first.toLowerCase())}`,
        ...examples(inBats),
      ]
    : [];
  return `${[heading, explanation, `${state}, for ${frameworksOf(rule)}.`, ...examples(rule), ...bats].join('\n\n')}\n`;
}

function frameworksOf(rule: Rule): string {
  const names = HARNESSES.filter((harness) => isFor(harness, rule)).map(({ name }) => name);
  return names.join(', ').replace(/, (?=[^,]*$)/, ' and ');
}
