/** Mixes 32 bits so that each input bit flips each output bit about half the time (MurmurHash3's finaliser). */
export function avalanche(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** 32 random-looking bits that depend only on four 32-bit integers. */
export function hashWords(first: number, second: number, third: number, fourth: number): number {
  const GOLDEN = 0x9e3779b9;
  let state = avalanche(first + GOLDEN);
  state = avalanche((state ^ second) + GOLDEN);
  state = avalanche((state ^ third) + GOLDEN);
  return avalanche((state ^ fourth) + GOLDEN);
}
