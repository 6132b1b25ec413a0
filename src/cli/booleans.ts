import { UsageError } from '../support/errors';
import { OPTIONS, type OptionSpec } from './options';

const SPECS: Readonly<Record<string, OptionSpec>> = OPTIONS;

/** Rewrites `--fix=yes` as `--fix=true`: yargs takes any other value for false. */
export function spellOutBooleans(args: readonly string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.map((argument, index) => (index < end ? spellOut(argument) : argument));
}

function spellOut(argument: string): string {
  const match = /^(--?([^=]+))=(.*)$/s.exec(argument);
  if (!match || !isBoolean(match[2])) return argument;
  const [, option, , value] = match;
  if (/^(?:true|yes|1)$/i.test(value)) return `${option}=true`;
  if (/^(?:false|no|0)$/i.test(value)) return `${option}=false`;
  throw new UsageError(`${option} takes true, false, yes, no, 1 or 0; not '${value}'`);
}

function isBoolean(given: string): boolean {
  return Object.entries(SPECS).some(
    ([name, { type, alias }]) => type === 'boolean' && (given === name || given === alias),
  );
}
