/** Growing an array reserves room for 17 more items, and most lists in a tree hold one or two. */
export function append<Item>(items: Item[] | null, item: Item): Item[] {
  if (!items) return [item];
  if (items.length === 1) return [items[0], item];
  items.push(item);
  return items;
}
