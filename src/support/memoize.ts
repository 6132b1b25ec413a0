/** Caches an answer about a node for as long as the node lives. */
export function memoize<Key extends object, Value, Rest extends unknown[]>(
  compute: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const answers = new WeakMap<Key, Value>();
  return (key, ...rest) => {
    if (!answers.has(key)) answers.set(key, compute(key, ...rest));
    return answers.get(key) as Value;
  };
}
