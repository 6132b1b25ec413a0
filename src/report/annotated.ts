import { fileExcerpt, renderListing } from './listing';
import type { RunReport } from './model';
import type { Palette } from './palette';

export function formatAnnotated({ files }: RunReport, palette: Palette): string {
  return renderListing(
    files,
    { excerpt: fileExcerpt, label: ({ rule }) => rule.toUpperCase() },
    palette,
  );
}
