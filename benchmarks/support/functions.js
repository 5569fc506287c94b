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

export function xorshiftEach(inputs) {
  return inputs.map(xorshift);
}

export function double(n) {
  return n * 2;
}

/** Keeps a core busy for `ms`, and returns that. */
export function computeFor(ms) {
  for (const end = performance.now() + ms; performance.now() < end; );
  return ms;
}

/** How many rounds of `xorshift` take this long on this machine. */
export function roundsFor(ms) {
  const rounds = 5_000_000;
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now();
    xorshift({ seed: 1, rounds });
    return performance.now() - start;
  });
  return Math.round((rounds * ms) / Math.min(...times));
}
