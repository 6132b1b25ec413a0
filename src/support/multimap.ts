import { arrayOf } from './append';

/** Appends to the list that a map holds for a key. */
export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, arrayOf(item));
}

/** The items under each of their keys, in their own order. */
export function indexBy<Key, Item>(
  items: readonly Item[],
  keysOf: (item: Item) => Pick<ReadonlySet<Key>, 'forEach'> | readonly Key[],
): Map<Key, Item[]> {
  const lists = new Map<Key, Item[]>();
  items.forEach((item) => keysOf(item).forEach((key: Key) => addTo(lists, key, item)));
  return lists;
}
