/**
 * The array itself if it is long enough, or else a longer one that starts with its `used` entries. Its length is in
 * whole `steps`.
 */
export function withRoom<List extends Float64Array | Int32Array | Uint8Array>(
  list: List,
  used: number,
  needed: number,
  step = 1,
) {
  if (needed <= list.length) return list;
  const length = step * Math.ceil(Math.max(2 * used, 1.25 * needed, 64) / step);
  const grown = new (list.constructor as new (length: number) => List)(length);
  grown.set(list.subarray(0, used));
  return grown;
}
