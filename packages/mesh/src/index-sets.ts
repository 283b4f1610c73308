/** 0, 1, …, `count` − 1. */
export function indices(count: number): Int32Array {
  const all = new Int32Array(count);
  for (let i = 0; i < count; i++) all[i] = i;
  return all;
}

/** The positions of the non-zero flags. */
export function flagged(flags: Uint8Array): Int32Array {
  const found = new Int32Array(flags.length);
  let count = 0;
  for (let i = 0; i < flags.length; i++) if (flags[i]) found[count++] = i;
  return found.slice(0, count);
}

/** `size` flags, of which those at `members` are 1. */
export function flagsOf(members: ArrayLike<number>, size: number): Uint8Array {
  const flags = new Uint8Array(size);
  for (let i = 0; i < members.length; i++) flags[members[i]] = 1;
  return flags;
}

/** A sorted copy without repeats. */
export function sortedSet(values: ArrayLike<number>): Int32Array {
  const sorted = new Int32Array(values);
  let rising = 1;
  while (rising < sorted.length && sorted[rising - 1] < sorted[rising]) rising++;
  if (rising >= sorted.length) return sorted;
  sorted.sort();
  let count = 0;
  for (let i = 0; i < sorted.length; i++)
    if (count === 0 || sorted[i] !== sorted[count - 1]) sorted[count++] = sorted[i];
  return count === sorted.length ? sorted : sorted.slice(0, count);
}
