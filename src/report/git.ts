import type { Lines } from '../lexer/lines';
import { escapeText } from './escape';
import { fileExcerpt, renderListing, type Block, type Excerpt } from './listing';
import type { LocatedFinding, RunReport } from './model';
import type { Palette } from './palette';

/** The output of Git's chainlint.pl. */
export function formatGit({ files }: RunReport, palette: Palette): string {
  const label = ({ gitLabel, message }: LocatedFinding): string =>
    `?!LINT: ${gitLabel ?? escapeText(message)}?!`;
  return renderListing(files, { excerpt: bodyExcerpt, label }, palette);
}

/** Like chainlint.pl, numbers the lines of the unquoted body, which a splice can leave fewer. */
function bodyExcerpt(block: Block, lines: Lines): Excerpt {
  const { view, findings } = block;
  if (!view || findings.some(({ bodyOffset }) => bodyOffset < 0)) return fileExcerpt(block, lines);
  const body = view.body ?? lines.text.slice(view.bodyStart, view.bodyEnd);
  const skipped = body.startsWith('\n') ? 1 : 0;
  return {
    text: body.slice(skipped).replace(/\n$/, ''),
    firstLine: lines.lineOf(view.bodyStart) + skipped,
    offsetOf: ({ bodyOffset }) => bodyOffset - skipped,
  };
}
