// The orderings' memory. It piles up from an address that the caller gives, and is freed by going back to a mark.
import { Integers, Span } from "../../../../kernels/span";

const PAGE_BITS = 16;

let top: usize = 0;

export function mark(): usize {
  return top;
}

/** Frees all that lies at or above an address. */
export function release(address: usize): void {
  top = (address + 7) & ~7;
}

/** Its contents are arbitrary. Traps if the memory cannot grow. */
export function reserve<T>(count: i64): Span<T> {
  const start = top;
  const end = (start as i64) + count * sizeof<T>();
  const missing = (end >> PAGE_BITS) + 1 - memory.size();
  if (missing > 0 && memory.grow(missing as i32) < 0) unreachable();
  release(end as usize);
  return changetype<Span<T>>(start);
}

export function record<T>(): T {
  return changetype<T>(reserve<u8>(offsetof<T>()));
}

export function filled(count: i32, value: i32): Integers {
  const integers = reserve<i32>(count);
  for (let index = 0; index < count; index++) integers[index] = value;
  return integers;
}

/** The list 0, 1, …, count − 1. */
export function sequence(count: i32): Integers {
  const integers = reserve<i32>(count);
  for (let index = 0; index < count; index++) integers[index] = index;
  return integers;
}

export function copy<T>(target: Span<T>, source: Span<T>, count: i32): void {
  memory.copy(target.at(0), source.at(0), (count as usize) * sizeof<T>());
}
