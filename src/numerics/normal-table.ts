// The normal quantile of 32 random bits, from a table of cubics: several times faster than the exact function, and
// within 3e-9 of it. The top bit is the sign; the other 31 give the tail probability (k + ½) / 2³².
import { normalQuantile } from "./normal";

/** Each octave of k + ½ is cut into 2⁵ pieces, so a piece is named by the leading bits of that double. */
export const PIECE_SHIFT = 20 - 5;
/** The piece that holds ½, whose biased exponent is 1022. */
export const FIRST_PIECE = 1022 << 5;
const PIECES = 32 << 5;

/** Monomial coefficients of the cubic through `f` at the Chebyshev points of an interval. */
function fitCubic(f: (x: number) => number, centre: number, halfWidth: number): number[] {
  const nodes = [1, 3, 5, 7].map((odd) => centre + halfWidth * Math.cos((odd * Math.PI) / 8));
  const coefficients = nodes.map(f);
  for (let order = 1; order < 4; order++) {
    for (let i = 3; i >= order; i--) {
      coefficients[i] = (coefficients[i] - coefficients[i - 1]) / (nodes[i] - nodes[i - order]);
    }
  }
  for (let order = 2; order >= 0; order--) {
    for (let i = order; i < 3; i++) coefficients[i] -= nodes[order] * coefficients[i + 1];
  }
  return coefficients;
}

let table: Float64Array | undefined;

/** Four coefficients per piece, constant first, of a cubic in k + ½. */
export function normalTable(): Float64Array {
  if (table) return table;
  table = new Float64Array(4 * PIECES);
  for (let piece = 0; piece < PIECES; piece++) {
    const octave = 2 ** ((piece >> 5) - 1);
    const centre = octave * (1 + ((piece & 31) + 0.5) / 32);
    table.set(
      fitCubic((tail) => -normalQuantile(tail / 2 ** 32), centre, octave / 64),
      4 * piece,
    );
  }
  return table;
}

const bits = new DataView(new ArrayBuffer(8));

/** Rises with `word` read as an unsigned integer. */
export function normalFromWord(word: number, cubics: Float64Array): number {
  const upperHalf = word >> 31;
  const tail = (word ^ upperHalf) + 0.5;
  bits.setFloat64(0, tail, true);
  const at = 4 * ((bits.getUint32(4, true) >>> PIECE_SHIFT) - FIRST_PIECE);
  const size = cubics[at] + tail * (cubics[at + 1] + tail * (cubics[at + 2] + tail * cubics[at + 3]));
  return upperHalf ? size : -size;
}
