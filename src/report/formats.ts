import { formatAnnotated } from './annotated';
import { formatGcc } from './gcc';
import { formatGit } from './git';
import { formatGithub } from './github';
import { formatGitlab } from './gitlab';
import { formatJson } from './json';
import type { RunReport } from './model';
import type { Palette } from './palette';
import { formatSarif } from './sarif';

export interface Format {
  readonly render: (report: RunReport, palette: Palette) => string;
  readonly hasColor?: boolean;
  readonly hasLegend?: boolean;
  /** Whether it reads the report's `repository`, which takes a search to find. */
  readonly usesRepository?: boolean;
}

export const FORMATS: Readonly<Record<string, Format>> = {
  annotated: { render: formatAnnotated, hasColor: true, hasLegend: true },
  git: { render: formatGit, hasColor: true },
  gcc: { render: formatGcc },
  json: { render: formatJson },
  github: { render: formatGithub, hasColor: true, hasLegend: true, usesRepository: true },
  gitlab: { render: formatGitlab, usesRepository: true },
  sarif: { render: formatSarif, usesRepository: true },
};
