/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The upper half of a double's digits. */
function upper(value: number): number {
  const scaled = (2 ** 27 + 1) * value;
  return scaled - (scaled - value);
}

/** What rounding has taken from a product, by Dekker's method. */
function lostIn(a: number, b: number): number {
  const highA = upper(a);
  const highB = upper(b);
  return highA * highB - a * b + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

/**
 * The double nearest to (head · 10^extra + tail) · 10^exponent, where head and tail are exact and the tail has `extra`
 * digits. NaN where that cannot be told quickly. The runtime's parser needs a string, which takes several times as
 * long.
 */
export function decimalValue(head: number, tail: number, extra: number, exponent: number): number {
  if (Math.abs(exponent) > 22 || extra > 15) return Number.NaN;
  const power = POWERS_OF_TEN[Math.abs(exponent)];
  if (extra === 0) return exponent < 0 ? head / power : head * power;
  if (exponent > 0) return Number.NaN;
  const shifted = head * POWERS_OF_TEN[extra];
  const digits = shifted + tail;
  const lost = lostIn(head, POWERS_OF_TEN[extra]) + (tail - (digits - shifted));
  const quotient = digits / power;
  const rest = (digits - quotient * power - lostIn(quotient, power) + lost) / power;
  const value = quotient + rest * (1 + 1e-9);
  return value === quotient + rest * (1 - 1e-9) ? value : Number.NaN;
}
