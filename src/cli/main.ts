import { fstatSync } from 'node:fs';
import { version } from '../../package.json';
import type * as server from '../lsp/server';
import { explainInText, listRules } from '../report/rule-help';
import { ruleNamed } from '../rules/registry';
import { describeError } from '../support/errors';
import { fixesInput, parseArguments, type Request } from './arguments';
import { check, Status } from './check-command';
import type * as help from './help';
import { list } from './list-command';
import { print, printNotices } from './output';
import { StandardInput } from './standard-input';

export async function main(args: readonly string[]): Promise<void> {
  // Should the process run out of work without a verdict, that is no pass.
  process.exitCode = Status.Trouble;
  const input = new StandardInput();
  let request: Request | undefined;
  try {
    request = await parseArguments(args);
    process.exitCode = await serve(request, input);
  } catch (error) {
    await printNotices([describeError(error)]);
    if (request ? fixesInput(request) : seemsToFixInput(args)) {
      // The status already says that the job was not done.
      await input.handBack().catch(() => undefined);
    }
  }
}

/** For arguments that were refused. Someone at a terminal is not kept waiting. */
function seemsToFixInput(args: readonly string[]): boolean {
  const hasFix = args.some((argument) => /^--fix(?:=|$)/.test(argument));
  return hasFix && args.includes('-') && !fstatSync(0).isCharacterDevice();
}

async function serve(request: Request, input: StandardInput): Promise<Status> {
  const { errand, ruleToExplain } = request;
  if (errand === 'help') {
    await print('stdout', await (require('./help.js') as typeof help).helpText());
  } else if (errand === 'version') await print('stdout', `${version}\n`);
  else if (errand === 'list-rules') await print('stdout', listRules());
  else if (errand === 'lsp') (require('./lsp.js') as typeof server).serve(request.overrides);
  else if (ruleToExplain !== undefined) {
    await print('stdout', explainInText(ruleNamed(ruleToExplain.toLowerCase())));
  } else return (request.listsFiles ? list : check)(request, input);
  return Status.Clean;
}
