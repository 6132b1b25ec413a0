import { toJson } from './escape';
import { fingerprinter } from './fingerprints';
import { allFindings, type RunReport } from './model';
import { repositoryPath } from './repository-path';

/** GitLab's Code Quality report. */
export function formatGitlab(report: RunReport): string {
  const fingerprint = fingerprinter();
  return toJson(
    allFindings(report).map((finding) => {
      const path = repositoryPath(finding.path, report);
      return {
        description: finding.message,
        check_name: finding.rule,
        fingerprint: fingerprint(path, finding),
        severity: finding.isWarning ? 'minor' : 'major',
        location: { path, lines: { begin: finding.line } },
      };
    }),
  );
}
