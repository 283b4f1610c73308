/** So many integers in a row, from `first` on. */
export function indices(count: number, first = 0): Int32Array {
  const all = new Int32Array(count);
  for (let i = 0; i < count; i++) all[i] = first + i;
  return all;
}

/** The positions of the non-zero flags, counted from `first`. */
export function flagged(flags: ArrayLike<number>, first = 0): Int32Array {
  const found = new Int32Array(flags.length);
  let count = 0;
  for (let i = 0, end = flags.length; i < end; i++) if (flags[i] !== 0) found[count++] = first + i;
  return 2 * count > flags.length ? found.subarray(0, count) : found.slice(0, count);
}

/** `size` flags, of which those at `members` are 1. */
export function flagsOf(members: ArrayLike<number>, size: number): Uint8Array {
  const flags = new Uint8Array(size);
  for (let i = 0; i < members.length; i++) flags[members[i]] = 1;
  return flags;
}

export function isRising(values: Int32Array): boolean {
  for (let i = 1; i < values.length; i++) if (values[i - 1] >= values[i]) return false;
  return true;
}

/** Lists end to end. If only one has entries, that is the result. */
export function joined(lists: readonly Int32Array[]): Int32Array {
  const full = lists.filter(({ length }) => length > 0);
  if (full.length === 1) return full[0];
  const all = new Int32Array(full.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const list of full) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}

/** A sorted copy without repeats. */
export function sortedSet(values: ArrayLike<number>): Int32Array {
  const sorted = new Int32Array(values);
  if (isRising(sorted)) return sorted;
  sorted.sort();
  let count = 0;
  for (let i = 0; i < sorted.length; i++)
    if (count === 0 || sorted[i] !== sorted[count - 1]) sorted[count++] = sorted[i];
  return count === sorted.length ? sorted : sorted.slice(0, count);
}
