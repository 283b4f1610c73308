/** An array at a bare address, without length or bounds checks. */
@unmanaged
export class Span<T> {
  @inline
  at(index: i32): usize {
    return changetype<usize>(this) + (index as usize) * sizeof<T>();
  }

  @inline
  @operator("[]")
  read(index: i32): T {
    return load<T>(this.at(index));
  }

  @inline
  @operator("[]=")
  write(index: i32, value: T): void {
    store<T>(this.at(index), value);
  }

  @inline
  from(index: i32): Span<T> {
    return changetype<Span<T>>(this.at(index));
  }
}

export type Doubles = Span<f64>;
export type Integers = Span<i32>;
/** The columns of a dense matrix, each indexed by row. */
export type Columns = Span<Doubles>;

export function exchange<T>(first: usize, second: usize): void {
  const kept = load<T>(first);
  store<T>(first, load<T>(second));
  store<T>(second, kept);
}
