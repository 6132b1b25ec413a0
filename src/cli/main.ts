import { version } from '../../package.json';
import { describeError } from '../errors';
import { loadHelp, loadServer } from '../lazy';
import { explainInText, listRules } from '../report/rule-help';
import { ruleNamed } from '../rules/registry';
import { parseArguments, type Request } from './arguments';
import { check, Status } from './check-command';
import { print, printNotices } from './output';

export async function main(args: readonly string[]): Promise<void> {
  // Should the process run out of work without a verdict, that is no pass.
  process.exitCode = Status.Trouble;
  try {
    process.exitCode = await serve(await parseArguments(args));
  } catch (error) {
    await printNotices([describeError(error)]);
  }
}

async function serve(request: Request): Promise<Status> {
  const { errand, ruleToExplain } = request;
  if (errand === 'help') await print('stdout', await loadHelp().helpText());
  else if (errand === 'version') await print('stdout', `${version}\n`);
  else if (errand === 'list-rules') await print('stdout', listRules());
  else if (errand === 'lsp') loadServer().serve(request.overrides);
  else if (ruleToExplain !== undefined) {
    await print('stdout', explainInText(ruleNamed(ruleToExplain.toLowerCase())));
  } else return check(request);
  return Status.Clean;
}
