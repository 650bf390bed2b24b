// The cumulants of a basket of Merton assets, exactly.
import type { Market } from "../../market/market";
import { sum } from "../../numerics/vectors";
import { lognormalBasket } from "../lognormal/basket";
import { fourthCumulant, relativeCovariance, thirdCumulant } from "../lognormal/cumulants";
import { jumpLogMoment, type MertonAsset } from "../merton/jumps";
import { lognormalLogMoment, type Target } from "./target";
import { cumulantsFromLogMoments } from "./tensors";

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
    cumulant: cumulantsFromLogMoments(
      (indices) =>
        lognormalLogMoment(basket, indices) +
        sum([...new Set(indices)].map((i) => logMoment(i, indices.filter((j) => j === i).length))),
    ),
    basketCumulant: (order) =>
      order === 3
        ? thirdCumulant(amounts, covariance) + sum(amounts.map((_, i) => excessMoment(i, 3)))
        : fourthCumulant(amounts, covariance) + sum(amounts.map((_, i) => fourthCorrection(i))),
  };
}
