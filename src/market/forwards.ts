// An asset's price is a random part, which grows at the rate less the yield, plus the value of its later cash
// dividends (Brigo et al. 2002, section 3.3).
import { sum } from "../numerics/vectors";
import type { Asset, Market } from "./market";
import { zeroRate, type RateCurve } from "./rate-curve";

export interface Dividend {
  /** Years. */
  readonly time: number;
  readonly amount: number;
}

export function growthTo(curve: RateCurve, carry: number, time: number): number {
  return Math.exp((zeroRate(curve, time) - carry) * time);
}

/** The value at `time` of the dividends after it, those after the option's expiry too. */
export function dividendValue(dividends: readonly Dividend[], curve: RateCurve, time: number): number {
  if (dividends.length === 0) return 0;
  const later = dividends.filter((dividend) => dividend.time > time);
  return growthTo(curve, 0, time) * sum(later.map((dividend) => dividend.amount / growthTo(curve, 0, dividend.time)));
}

/** The mean at `time` of the price's random part. */
export function randomForward(
  { spot, forward, dividends, yield: carry }: Asset,
  { curve, expiry }: Market,
  time: number,
): number {
  if (time === expiry) return forward - dividendValue(dividends, curve, time);
  return (spot - dividendValue(dividends, curve, 0)) * growthTo(curve, carry, time);
}

export function forwardOf(
  { spot, dividends, yield: carry }: Pick<Asset, "spot" | "dividends" | "yield">,
  curve: RateCurve,
  time: number,
): number {
  return (
    (spot - dividendValue(dividends, curve, 0)) * growthTo(curve, carry, time) + dividendValue(dividends, curve, time)
  );
}

/** Equally spaced, ending at expiry. */
export function fixingDates(expiry: number, fixings = 1): number[] {
  return Array.from({ length: fixings }, (_, k) => (k + 1 === fixings ? expiry : (expiry * (k + 1)) / fixings));
}
