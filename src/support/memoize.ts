/**
 * Keeps an answer about one or two objects for as long as they live. Every argument is part of the
 * key, so `compute` must learn nothing in another way. V8 keeps a weak map's values through its quick
 * collections, so an answer that holds much of a script belongs in `perFile` instead.
 */
export function memoize<Key extends object, Value>(
  compute: (key: Key) => Value,
): (key: Key) => Value;
export function memoize<Key extends object, Other extends object, Value>(
  compute: (key: Key, other: Other) => Value,
): (key: Key, other: Other) => Value;
export function memoize<Value>(
  compute: (key: object, other: object) => Value,
): (key: object, other: object) => Value {
  if (compute.length < 2) return byKey(compute as (key: object) => Value);
  // The second is as a rule a file or settings, which many keys share.
  const answersFor = byKey((other) => byKey((key) => compute(key, other)));
  return (key, other) => answersFor(other)(key);
}

function byKey<Value>(compute: (key: object) => Value): (key: object) => Value {
  const answers = new WeakMap<object, Value>();
  return (key) => {
    let answer = answers.get(key);
    if (answer === undefined && !answers.has(key)) answers.set(key, (answer = compute(key)));
    return answer as Value;
  };
}
