import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";

const DENSITY_AT_ZERO = 1 / Math.sqrt(2 * Math.PI);

export function normalDensity(x: number): number {
  return DENSITY_AT_ZERO * Math.exp(-0.5 * x * x);
}

export function normalCdf(x: number): number {
  return 0.5 * erfc(-x * Math.SQRT1_2);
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
