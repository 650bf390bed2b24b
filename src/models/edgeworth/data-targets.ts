// Targets that come from a range: scenarios of terminal prices, or a list of cumulants.
import { PricingError } from "../../errors";
import { forwardAmounts, type Market } from "../../market/market";
import { transpose, type Matrix } from "../../numerics/matrices";
import { dot, sum, type Vector } from "../../numerics/vectors";
import { lognormalBasket, type LognormalAsset } from "../lognormal/basket";
import { fourthCumulant, relativeCovariance, thirdCumulant } from "../lognormal/cumulants";
import { covarianceOf, lognormalCumulants, type Target } from "./target";
import { multiplicity, pairings, productOver, type CumulantOf, type Multiset } from "./tensors";

export interface Scenarios {
  readonly kind: "scenarios";
  /** A row per scenario, a column per asset. */
  readonly prices: Matrix;
  readonly probabilities: Vector;
}

export interface ListedCumulants {
  readonly kind: "cumulants";
  /** In the units of the prices. */
  readonly entries: readonly { indices: Multiset; value: number }[];
}

function sampleCumulants(returns: Matrix, probabilities: Vector): CumulantOf {
  const central: CumulantOf = (indices) =>
    probabilities.reduce(
      (total, weight, s) => total + indices.reduce((product, i) => product * returns[i][s], weight),
      0,
    );
  return (indices) => central(indices) - (indices.length === 4 ? pairings(indices, central) : 0);
}

/** Each asset's scenarios are scaled to have its forward as their mean. */
export function scenarioTarget(market: Market, { prices, probabilities }: Scenarios): Target {
  const returns = transpose(prices).map((column) => {
    const mean = dot(column, probabilities);
    return column.map((price) => price / mean - 1);
  });
  const amounts = forwardAmounts(market);
  const ofBasket = sampleCumulants([transpose(returns).map((row) => dot(row, amounts))], probabilities);
  const cumulant = sampleCumulants(returns, probabilities);
  return {
    cumulant,
    covariance: covarianceOf(cumulant, amounts.length),
    basketCumulant: (order) => ofBasket(Array<number>(order).fill(0)),
  };
}

/** Cumulants that are not listed are the lognormal ones. */
export function listedTarget(market: Market<LognormalAsset>, { entries }: ListedCumulants): Target {
  const basket = lognormalBasket(market);
  const lognormal = lognormalCumulants(basket);
  const forwards = market.assets.map(({ forward }) => forward);
  const listed = new Map(entries.map(({ indices, value }) => [indices.join(), value / productOver(indices, forwards)]));
  const cumulant: CumulantOf = (indices) => listed.get(indices.join()) ?? lognormal(indices);
  const covariance = covarianceOf(cumulant, forwards.length);
  const impossible = market.assets.find(
    (_, i) => covariance[i][i] < 0 || covariance.some((row, j) => row[i] ** 2 > row[j] * covariance[i][i] * (1 + 1e-9)),
  );
  if (impossible) {
    throw new PricingError(
      `target: the second cumulants of "${impossible.name}" give a negative variance, or a correlation beyond ±1. Check them.`,
    );
  }
  const basketCumulant = (order: 3 | 4): number => {
    const changes = entries
      .filter(({ indices }) => indices.length === order)
      .map(
        ({ indices }) =>
          multiplicity(indices) * productOver(indices, basket.amounts) * (cumulant(indices) - lognormal(indices)),
      );
    return (order === 3 ? thirdCumulant : fourthCumulant)(basket.amounts, relativeCovariance(basket)) + sum(changes);
  };
  return { cumulant, covariance, basketCumulant };
}
