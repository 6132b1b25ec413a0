export type ColorChoice = 'auto' | 'always' | 'never';

type Paint = (text: string) => string;

export interface Palette {
  readonly file: Paint;
  readonly title: Paint;
  readonly lineNumber: Paint;
  readonly annotation: Paint;
  readonly warningMark: Paint;
  readonly warning: Paint;
  readonly place: Paint;
  readonly fault: Paint;
  readonly otherEnd: Paint;
  readonly repair: Paint;
}

const unpainted: Paint = (text) => text;
export const PLAIN: Palette = {
  file: unpainted,
  title: unpainted,
  lineNumber: unpainted,
  annotation: unpainted,
  warningMark: unpainted,
  warning: unpainted,
  place: unpainted,
  fault: unpainted,
  otherEnd: unpainted,
  repair: unpainted,
};

export function markOf(rule: string): string {
  return `?!${rule.toUpperCase()}?!`;
}

export function wantsColor(
  choice: ColorChoice,
  isTerminal: boolean,
  env: NodeJS.ProcessEnv,
): boolean {
  if (choice !== 'auto') return choice === 'always';
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR !== undefined) return env.FORCE_COLOR !== '0' && env.FORCE_COLOR !== 'false';
  // Git's test-lib.sh sets TERM=dumb, and keeps the real one in USER_TERM.
  return isTerminal && (env.USER_TERM || env.TERM) !== 'dumb';
}

export async function loadColors(): Promise<Palette> {
  const { Chalk } = await import('chalk');
  const chalk = new Chalk({ level: 1 });
  return {
    file: chalk.bold.blue,
    title: chalk.blue,
    lineNumber: chalk.dim,
    annotation: chalk.inverse.red,
    warningMark: chalk.inverse.yellow,
    warning: chalk.bold.yellow,
    place: chalk.bold,
    fault: chalk.bold.red,
    otherEnd: chalk.bold.magenta,
    repair: chalk.green,
  };
}
