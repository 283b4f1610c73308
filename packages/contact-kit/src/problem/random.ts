/** A stream of random numbers that depends on its seed alone. */
export class Random {
  private state: number;

  /** Each `stream` of a seed is independent of the others. */
  constructor(seed: number, stream: number) {
    this.state = scramble(scramble(seed) + stream);
  }

  between(low: number, high: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return low + ((high - low) * scramble(this.state)) / 2 ** 32;
  }

  /** Every order of magnitude is as likely. */
  magnitude(low: number, high: number): number {
    return Math.exp(this.between(Math.log(low), Math.log(high)));
  }

  /** Both ends included. */
  integer(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }

  pick<const T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)];
  }
}

/** Mixes the bits of a 32-bit integer, so that neighbouring seeds have nothing in common. */
function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}
