/** Turns the size of each list, stored one place late, into the offsets of the lists laid end to end. */
export function accumulate(offsets: Int32Array): void {
  for (let index = 1; index < offsets.length; index++) offsets[index] += offsets[index - 1];
}

/** The items 0, 1, … grouped by key, in their own order within a group. Items with a negative key are left out. */
export function groupByKey(keys: ArrayLike<number>, keyCount: number): { offsets: Int32Array; items: Int32Array } {
  const offsets = new Int32Array(keyCount + 1);
  for (let item = 0; item < keys.length; item++) if (keys[item] >= 0) offsets[keys[item] + 1]++;
  accumulate(offsets);
  const next = offsets.slice();
  const items = new Int32Array(offsets[keyCount]);
  for (let item = 0; item < keys.length; item++) if (keys[item] >= 0) items[next[keys[item]]++] = item;
  return { offsets, items };
}

/** The list 0, 1, …, size − 1. */
export function sequence(size: number): Int32Array {
  const result = new Int32Array(size);
  for (let index = 0; index < size; index++) result[index] = index;
  return result;
}

export function invertPermutation(order: Int32Array): Int32Array {
  const positions = new Int32Array(order.length);
  for (let position = 0; position < order.length; position++) positions[order[position]] = position;
  return positions;
}
