import { toJson } from './escape';
import { fingerprinter } from './fingerprints';
import { allFindings, type RunReport } from './model';
import { portablePath } from './paths';

/** GitLab's Code Quality report. */
export function formatGitlab(report: RunReport): string {
  const fingerprint = fingerprinter();
  return toJson(
    allFindings(report).map((finding) => {
      const path = portablePath(finding.path);
      return {
        description: finding.message,
        check_name: finding.rule,
        fingerprint: fingerprint(path, finding),
        severity: 'major',
        location: { path, lines: { begin: finding.line } },
      };
    }),
  );
}
