import type { RunReport } from '../report/model';
import type { CachedResult } from '../run/cache/cached-run';
import type { Finished } from '../run/pool';
import { sum } from '../support/counting';

/** In the words of chainlint.pl, which has no singulars. */
export function formatStats(
  { finished, threads, hits }: CachedResult,
  { files }: RunReport,
): string {
  const findingsByPath = new Map(files.map(({ path, findings }) => [path, findings.length]));
  const tally = (share: readonly Finished[], findings?: number): string => {
    const paths = share.flatMap(({ outcome }) => outcome.report?.path ?? []);
    const tests = sum(share.map(({ outcome }) => outcome.tests));
    return `${paths.length} scripts, ${tests} tests, ${findings ?? sum(paths.map((path) => findingsByPath.get(path) ?? 0))} errors`;
  };
  const lines = Array.from({ length: threads }, (_, index) => {
    return `worker ${index + 1}: ${tally(finished.filter(({ thread }) => thread === index + 1))}\n`;
  });
  if (hits !== undefined) lines.push(`cache: ${hits} hits, ${finished.length - hits} misses\n`);
  const times = `${process.uptime().toFixed(2)}s/${(process.cpuUsage().user / 1e6).toFixed(2)}s (wall/user)`;
  return `${lines.join('')}total: ${threads} workers, ${tally(finished, sum([...findingsByPath.values()]))}, ${times}\n`;
}
