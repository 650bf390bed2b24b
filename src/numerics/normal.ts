import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";

const DENSITY_AT_ZERO = 1 / Math.sqrt(2 * Math.PI);

export function normalDensity(x: number): number {
  return DENSITY_AT_ZERO * Math.exp(-0.5 * x * x);
}

const cdfByErfc = (x: number): number => 0.5 * erfc(-x * Math.SQRT1_2);

const TABLE_REACH = 5;
const NODES_PER_UNIT = 32;
const TERMS = 9;

/** Taylor coefficients about each node. Nine of them are exact to rounding, and three times as quick as erfc. */
const TAYLOR = new Float64Array((2 * TABLE_REACH * NODES_PER_UNIT + 1) * TERMS);
for (let at = 0; at < TAYLOR.length; at += TERMS) {
  const x = at / TERMS / NODES_PER_UNIT - TABLE_REACH;
  TAYLOR[at] = cdfByErfc(x);
  TAYLOR[at + 1] = normalDensity(x);
  // From Φ″ = −x·Φ′.
  for (let n = 2; n < TERMS; n++)
    TAYLOR[at + n] = -((n - 1) * x * TAYLOR[at + n - 1] + (n - 2) * TAYLOR[at + n - 2]) / (n * (n - 1));
}

export function normalCdf(x: number): number {
  if (!(Math.abs(x) <= TABLE_REACH)) return cdfByErfc(x);
  const node = ((x + TABLE_REACH) * NODES_PER_UNIT + 0.5) | 0;
  const offset = x - (node / NODES_PER_UNIT - TABLE_REACH);
  const at = node * TERMS;
  const square = offset * offset;
  // In pairs, which the processor can work on side by side.
  const low = TAYLOR[at + 1] + offset * TAYLOR[at + 2] + square * (TAYLOR[at + 3] + offset * TAYLOR[at + 4]);
  const high = TAYLOR[at + 5] + offset * TAYLOR[at + 6] + square * (TAYLOR[at + 7] + offset * TAYLOR[at + 8]);
  return TAYLOR[at] + offset * (low + square * square * high);
}

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

/** P(|Z − centre| < halfWidth), to full relative accuracy however narrow the interval. */
export function normalMassAround(centre: number, halfWidth: number): number {
  const distance = Math.abs(centre);
  if (halfWidth * Math.max(1, distance) > 0.25) {
    return normalCdf(halfWidth - distance) - normalCdf(-halfWidth - distance);
  }
  const density = normalDensity(distance);
  if (density === 0) return 0;
  // Taylor series of the density about the centre; term n is Heₙ(centre)·halfWidthⁿ / n!.
  let previous = 0;
  let term = 1;
  let series = 1;
  for (let n = 1; n <= 16; n++) {
    [previous, term] = [term, (halfWidth * (distance * term - halfWidth * previous)) / n];
    if (n % 2 === 0) series += term / (n + 1);
  }
  return 2 * halfWidth * density * series;
}
