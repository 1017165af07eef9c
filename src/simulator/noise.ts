export type Noise = (length: number) => Uint8Array;

/** Repeatable random bytes, from a 32-bit xorshift. */
export function seededNoise(seed: number): Noise {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return (length) => {
    const words = new Int32Array(Math.ceil(length / 4));
    let word = state;
    for (let i = 0; i < words.length; i++) {
      word ^= word << 13;
      word ^= word >>> 17;
      word ^= word << 5;
      words[i] = word;
    }
    state = word;
    return new Uint8Array(words.buffer, 0, length);
  };
}
