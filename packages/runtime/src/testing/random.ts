/** Numbers from 0 up to 1, the same for the same seed and purpose. Each purpose has its own, so none disturbs another. */
export function seededRandom(seed: number, purpose: string): () => number {
  let state = seed;
  for (const character of purpose) state = mix(state + character.charCodeAt(0));
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return (mix(state) >>> 0) / 2 ** 32;
  };
}

function mix(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x2c1b3c6d);
  const twice = Math.imul(once ^ (once >>> 15), 0x297a2d39);
  return twice ^ (twice >>> 16);
}
