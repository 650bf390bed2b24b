// The cumulants of a basket of Merton assets, exactly.
import type { Market } from "../../market/market";
import { sum } from "../../numerics/vectors";
import { lognormalBasket } from "../lognormal/basket";
import { fourthCumulant, relativeCovariance, thirdCumulant, type RelativeCovariance } from "../lognormal/cumulants";
import { jumpLogMoment, type MertonAsset } from "../merton/jumps";

/** The law that an expansion imitates. Its means are the forwards. */
export interface Target {
  readonly covariance: RelativeCovariance;
  /** Of the basket. */
  thirdCumulant(): number;
  fourthCumulant(): number;
}

/**
 * A lognormal with the jumps' variance on its diagonal has the same moments, but for those in which one asset appears
 * three or four times. So the cumulants are that lognormal's, plus a correction per asset.
 */
export function mertonTarget(market: Market<MertonAsset>): Target {
  const basket = lognormalBasket(market);
  const { amounts, deviations } = basket;
  const logMoment = (i: number, power: number): number => jumpLogMoment(market.assets[i].jumps, market.expiry, power);
  const covariance = relativeCovariance(basket);
  covariance.forEach((row, i) => (row[i] = Math.expm1(deviations[i] ** 2 + logMoment(i, 2))));

  const excessMoment = (i: number, power: number): number => {
    const pairs = (power * (power - 1)) / 2;
    return (
      amounts[i] ** power * (1 + covariance[i][i]) ** pairs * Math.expm1(logMoment(i, power) - pairs * logMoment(i, 2))
    );
  };
  const fourthCorrection = (i: number): number => {
    const companions = amounts.map((amount, j) => (j === i ? -amount : amount * ((1 + covariance[i][j]) ** 3 - 1)));
    return excessMoment(i, 4) + 4 * excessMoment(i, 3) * sum(companions);
  };
  return {
    covariance,
    thirdCumulant: () => thirdCumulant(amounts, covariance) + sum(amounts.map((_, i) => excessMoment(i, 3))),
    fourthCumulant: () => fourthCumulant(amounts, covariance) + sum(amounts.map((_, i) => fourthCorrection(i))),
  };
}
