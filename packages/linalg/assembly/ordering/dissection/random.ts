let state = 1;

/** Starts the stream anew, so that a graph always gets the same order. */
export function restartRandom(): void {
  state = 1;
}

/** An integer from 0 up to, but without, `bound`. */
export function random(bound: i32): i32 {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 2) % bound;
}
