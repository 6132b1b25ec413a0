import { formatAnnotated } from './annotated';
import { formatFull } from './full';
import { formatGcc } from './gcc';
import { formatGit } from './git';
import { formatGithub, formatGithubFull } from './github';
import { formatGitlab } from './gitlab';
import { formatJson } from './json';
import type { RunReport } from './model';
import type { Palette } from './palette';
import { formatSarif } from './sarif';

export interface Format {
  /** `columns` is the terminal's width, if there is one. */
  readonly render: (report: RunReport, palette: Palette, columns?: number) => string;
  /** Whether the report on a run is the reports on its files, one after the other. */
  readonly goesByFile?: boolean;
  readonly hasColor?: boolean;
  /** On stderr, with the summary. */
  readonly hasLegend?: boolean;
  /** Right after the report. */
  readonly hasSummary?: boolean;
  /** Whether it reads the report's `repository`, which takes a search to find. */
  readonly usesRepository?: boolean;
}

export const FORMATS: Readonly<Record<string, Format>> = {
  full: { render: formatFull, goesByFile: true, hasColor: true, hasSummary: true },
  annotated: { render: formatAnnotated, goesByFile: true, hasColor: true, hasLegend: true },
  git: { render: formatGit, goesByFile: true, hasColor: true },
  gcc: { render: formatGcc },
  json: { render: formatJson },
  github: { render: formatGithub, hasColor: true, hasLegend: true, usesRepository: true },
  'github-full': {
    render: formatGithubFull,
    hasColor: true,
    hasSummary: true,
    usesRepository: true,
  },
  gitlab: { render: formatGitlab, usesRepository: true },
  sarif: { render: formatSarif, usesRepository: true },
};
