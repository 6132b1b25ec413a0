/** Growing an array reserves room for 17 more items, and most lists in a tree hold one or two. */
export function append<Item>(items: Item[] | null, item: Item): Item[] {
  if (!items) return arrayOf(item);
  if (items.length === 1) return arrayOf(items[0], item);
  items.push(item);
  return items;
}

/** V8 may come to allocate a literal's arrays with the long-lived objects, but never these. */
export function arrayOf<Item>(...items: Item[]): Item[] {
  return items;
}
