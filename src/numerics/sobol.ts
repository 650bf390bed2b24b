// Sobol points with nested scrambling. Words are kept bit-reversed, with the leading binary digit in bit 0, because
// addition and multiplication then let each digit depend on the earlier digits only (Laine and Karras 2011).
import { hashWords } from "./hash";
// Joe and Kuo (2008): a primitive polynomial and its first direction numbers per row. Licence in NOTICE.md.
import initialDirections from "./sobol-directions.json";

export const SOBOL_DIMENSIONS = initialDirections.length + 1;

const directionsByDimension: Int32Array[] = [];

function buildDirections(dimension: number): Int32Array {
  const directions = new Int32Array(32).map((_, bit) => 1 << bit);
  if (dimension === 0) return directions;
  const [polynomial, ...initial] = initialDirections[dimension - 1];
  const degree = initial.length;
  for (let bit = 0; bit < 32; bit++) {
    let word = bit < degree ? reverseBits(initial[bit] << (31 - bit)) : directions[bit - degree] << degree;
    for (let back = 1; bit >= degree && back <= degree; back++) {
      if ((polynomial >>> (degree - back)) & 1) word ^= directions[bit - back];
    }
    directions[bit] = word;
  }
  return directions;
}

/** The unscrambled, bit-reversed coordinate of a point. It is linear: word(i ^ j) = word(i) ^ word(j). */
export function sobolWord(dimension: number, index: number): number {
  const directions = (directionsByDimension[dimension] ??= buildDirections(dimension));
  let word = 0;
  for (let rest = index; rest !== 0; rest &= rest - 1) word ^= directions[31 - Math.clz32(rest & -rest)];
  return word;
}

export function reverseBits(word: number): number {
  let bits = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  bits = ((bits >>> 2) & 0x33333333) | ((bits & 0x33333333) << 2);
  bits = ((bits >>> 4) & 0x0f0f0f0f) | ((bits & 0x0f0f0f0f) << 4);
  bits = ((bits >>> 8) & 0x00ff00ff) | ((bits & 0x00ff00ff) << 8);
  return (bits >>> 16) | (bits << 16);
}

/** One of the three keys that scramble a dimension. */
export function scrambleKey(seed: number, scramble: number, dimension: number, key: number): number {
  return hashWords(seed, scramble, dimension, key);
}

/** A scrambled coordinate as 32 binary digits, leading digit on top. The first key alone makes it uniform. */
export function scrambleWord(word: number, firstKey: number, secondKey: number, thirdKey: number): number {
  let bits = (word + firstKey) | 0;
  bits ^= Math.imul(bits, 0x9e3779ba);
  bits = Math.imul(bits, secondKey | 1);
  bits ^= Math.imul(bits, 0x85ebca6e);
  bits = (bits + thirdKey) | 0;
  bits ^= Math.imul(bits, 0xc2b2ae36);
  return reverseBits(bits);
}
