/** Fills an array with repeatable numbers in (−1, 1). */
export function scattered<Numbers extends Float32Array | Float64Array>(numbers: Numbers): Numbers {
  for (let k = 0, state = 1; k < numbers.length; k++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    numbers[k] = state / 2 ** 31;
  }
  return numbers;
}
