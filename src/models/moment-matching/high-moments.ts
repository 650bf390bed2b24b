// Standardised moments of a lognormal basket up to the eighth. Raw moments cancel to nothing in floating point when
// the deviation is small, so they are summed in fixed point with 90 digits.
import { PricingError, showCount } from "../../errors";
import { largestSize, tabulate } from "../../numerics/vectors";
import type { LognormalBasket } from "../lognormal/basket";
import { relativeCovariance } from "../lognormal/cumulants";

const BITS = 300n;
const ONE = 1n << BITS;
const MOST_TERMS = 1e7;

const toFixed = (value: number): bigint => BigInt(Math.round(value * 2 ** 200)) << (BITS - 200n);
const times = (left: bigint, right: bigint): bigint => (left * right) >> BITS;

export function binomial(n: number, k: number): number {
  return k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k;
}

/** E[basketᵐ] for m from 0 to `highest`, visiting each multiset of holdings once (Brigo et al. 2002, eq. 14). */
function rawMoments(basket: LognormalBasket, highest: number): bigint[] {
  const unit = largestSize(basket.amounts);
  const pairs = relativeCovariance(basket).map((row) => Array.from(row, (edge) => ONE + toFixed(edge)));
  const moments = tabulate(highest + 1, (order) => (order === 0 ? ONE : 0n));
  // `factors[i]` is what one more of holding i multiplies the term by; the term carries its multinomial count.
  const extend = (order: number, term: bigint, factors: readonly bigint[], last: number, repeats: number): void => {
    for (let i = last; i < factors.length; i++) {
      const count = i === last ? repeats + 1 : 1;
      const next = (times(term, factors[i]) * BigInt(order)) / BigInt(count);
      moments[order] += next;
      if (order < highest)
        extend(
          order + 1,
          next,
          factors.map((factor, j) => (j < i ? 0n : times(factor, pairs[i][j]))),
          i,
          count,
        );
    }
  };
  extend(
    1,
    ONE,
    basket.amounts.map((amount) => toFixed(amount / unit)),
    0,
    0,
  );
  return moments;
}

/** E[((basket − mean) / deviation)ᵐ] for m from 0 to `highest`. */
export function standardisedMoments(basket: LognormalBasket, highest: number): number[] {
  const terms = binomial(basket.amounts.length + highest - 1, highest);
  if (terms > MOST_TERMS) {
    throw new PricingError(
      `options: moments=${highest} takes ${showCount(terms)} terms for these assets and fixings, past the limit of ${showCount(MOST_TERMS)}. Use fewer moments.`,
    );
  }
  const raw = rawMoments(basket, highest);
  const central = raw.map((_, order) => {
    const total = raw
      .slice(0, order + 1)
      .reduce((sum, moment, k) => times(sum, -raw[1]) + BigInt(Math.round(binomial(order, k))) * moment, 0n);
    return Number(total >> 40n) / 2 ** Number(BITS - 40n);
  });
  return central.map((moment, order) => moment / central[2] ** (order / 2));
}
