import { fileExcerpt, renderListing } from './listing';
import type { RunReport } from './model';
import { markOf, type Palette } from './palette';

export function formatAnnotated({ files }: RunReport, palette: Palette): string {
  return renderListing(files, { excerpt: fileExcerpt, label: ({ rule }) => markOf(rule) }, palette);
}
