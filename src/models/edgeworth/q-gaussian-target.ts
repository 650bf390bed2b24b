import { PricingError } from "../../errors";
import type { Market } from "../../market/market";
import { sum } from "../../numerics/vectors";
import { lognormalBasket, type LognormalAsset } from "../lognormal/basket";
import { radialLaw } from "../q-gaussian/q-gaussian";
import { covarianceOf, lognormalLogMoment, type Target } from "./target";
import { basketCumulantOf, cumulantsFromLogMoments } from "./tensors";

/** By order. The cumulants are summed over every multiset of assets. */
const MOST_ASSETS = { 3: 150, 4: 50 };

export function qGaussianTarget(market: Market<LognormalAsset>, q: number): Target {
  const basket = lognormalBasket(market);
  const { amounts, deviations } = basket;
  const { logMoment } = radialLaw(q, amounts.length);
  const own = deviations.map((deviation) => logMoment(deviation ** 2));
  const cumulant = cumulantsFromLogMoments((indices) => {
    const squaredLength = sum(indices.map((i) => deviations[i] ** 2)) + 2 * lognormalLogMoment(basket, indices);
    return logMoment(Math.max(squaredLength, 0)) - sum(indices.map((i) => own[i]));
  });
  const basketCumulant = (order: 3 | 4): number => {
    if (amounts.length <= MOST_ASSETS[order]) return basketCumulantOf(cumulant, amounts, order);
    throw new PricingError(
      `options: with q, order ${order} is limited to ${MOST_ASSETS[order]} assets. Use a lower order.`,
    );
  };
  return { cumulant, covariance: covarianceOf(cumulant, amounts.length), basketCumulant };
}
