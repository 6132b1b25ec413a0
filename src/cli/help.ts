import { OPTIONS } from './options';

const USAGE = `chainlint [options] [file | directory | glob | -]...

Finds the ways in which a Git-style, sharness, Bats or plain shell test passes without testing. With no argument, checks the "files" of the nearest .chainlint.json, or else the working directory, without what Git ignores.`;

export async function helpText(): Promise<string> {
  const { default: yargs } = await import('yargs');
  const help = await yargs([])
    .scriptName('chainlint')
    .help(false)
    .version(false)
    .locale('en')
    .usage(USAGE)
    .options(OPTIONS)
    .example('chainlint', 'Check the project')
    .example('chainlint t/*.sh', 'Check these scripts')
    .example('chainlint --diff t', 'See what --fix would change')
    .example('chainlint --since HEAD t', 'Report only what is not committed yet')
    .epilog(
      'Exit status: 0 if clean or with warnings only, 1 with findings, 2 if the job could not be done.',
    )
    .wrap(Math.min(process.stdout.columns || 100, 100))
    .getHelp();
  return `${help}\n`;
}
