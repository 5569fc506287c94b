// The work itself, shared by Hornbeam and its peers. Worker pools load this file directly.

export function xorshift({ seed, rounds }) {
  let x = seed + 1;
  for (let round = 0; round < rounds; round++) {
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
  }
  return x & 0xffff;
}

export function double(n) {
  return n * 2;
}

/** Keeps a core busy for `ms`, and returns that. */
export function computeFor(ms) {
  for (const end = performance.now() + ms; performance.now() < end; );
  return ms;
}
