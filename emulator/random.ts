/** A seeded generator: a Weyl sequence through MurmurHash3's finalizer. */
export class Random {
  private state: number;

  /** Each `stream` of one seed is independent, so that one consumer cannot shift what another draws. */
  constructor(seed: number, stream = 0) {
    this.state = scramble(scramble(seed) + scramble(~stream));
  }

  /** From 0 up to, but not including, 1. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return (scramble(this.state) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }
}

function scramble(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}
