import type { Source } from '../lexer/source';
import type { Edit } from './edit';

/**
 * The edit to the file that has the effect of `edit` on `source`, through any layers of quoting;
 * null if there is no safe one. Repairs hold no quotes, `$` or backslashes, so inside any kind of
 * quotes they stand for themselves.
 */
export function liftEdit(edit: Edit, source: Source): Edit | null {
  let lifted: Edit | null = edit;
  let hasAddedQuotes = false;
  for (let layer = source; lifted && layer.parent; layer = layer.parent) {
    // Quotes of our own are safe only in the script itself, not inside another string.
    if (hasAddedQuotes && layer.parent.parent) return null;
    const { text }: Edit = lifted;
    if (layer.segments) {
      lifted =
        lifted.start === lifted.end ? liftInsertion(lifted, layer) : liftReplacement(lifted, layer);
    }
    hasAddedQuotes = lifted?.text !== text;
  }
  return lifted;
}

function liftInsertion({ start, text }: Edit, source: Source): Edit {
  const canFollow = start > source.start && source.segmentAt(start - 1)?.quoted;
  const canPrecede = start < source.end && source.segmentAt(start)?.quoted;
  // Stay with the code rather than the white space, across a line splice or stripped tabs.
  const precedes = canPrecede && (!canFollow || /\s/.test(source.text[start - 1]));
  const at = precedes ? source.parentStart(start) : source.parentEnd(start);
  return { start: at, end: at, text: canFollow || canPrecede ? text : `'${text}'` };
}

function liftReplacement({ start, end, text }: Edit, source: Source): Edit | null {
  const segment = source.segmentAt(start);
  if (!segment?.quoted || segment !== source.segmentAt(end - 1)) return null;
  return { start: source.parentStart(start), end: source.parentEnd(end), text };
}
