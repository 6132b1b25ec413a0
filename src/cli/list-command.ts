import { escapePath, escapeText } from '../report/escape';
import { listFiles } from '../run/list-files';
import { planJobs } from '../run/plan';
import type { Request } from './arguments';
import { inputOf, narrow, openProject, Status } from './check-command';
import { print, printNotices } from './output';
import type { StandardInput } from './standard-input';

/** `--list-files`: a line for each shell file, of three fields with tabs between them. */
export async function list(request: Request, input: StandardInput): Promise<Status> {
  const project = openProject(request);
  const plan = planJobs(request.paths, project, inputOf(request, input), { listsAll: true });
  const { files, errors } = listFiles(narrow(plan, request));
  const rows = files.map(({ kind, path, detail }) =>
    [kind, escapePath(path), escapeText(detail)].map((field) => field.replaceAll('\t', '\\t')),
  );
  await print('stdout', rows.map((fields) => `${fields.join('\t')}\n`).join(''));
  await printNotices(errors);
  return errors.length > 0 ? Status.Trouble : Status.Clean;
}
