import type { NormalIntegral } from "../../numerics/quadrature/integral";
import { largestSize, norm, tabulate, type Vector } from "../../numerics/vectors";
import type { Factors } from "./factors";
import { OneFactorBasket, type DensityWeights } from "./one-factor";

/** Standard deviations beyond which a bounded integrand adds less than 1e-13. */
const REACH = 7.5;

/**
 * A call's value given the residual factors, as a function of them. It is hedged with the assets, whose forwards are
 * known, which removes most of its variation and leaves its expectation unchanged.
 */
export function conditionalCall(
  amounts: Vector,
  { leading, residual }: Factors,
  strike: number,
  densityWeights?: DensityWeights,
): NormalIntegral & { basket: OneFactorBasket } {
  const size = amounts.length;
  const dimension = residual[0].length;
  const loadings = Float64Array.from(residual.flat());
  const drifts = Float64Array.from(residual, (row) => -(norm(row) ** 2) / 2);
  const basket = new OneFactorBasket(size);
  basket.loadings.set(leading);
  basket.amounts.set(amounts);
  basket.call(strike);
  // A very volatile asset takes the delta that it has when it soars, so that the hedged value stays bounded.
  const hedges = Float64Array.from(amounts, (amount, i) =>
    norm(residual[i]) > 1 ? Math.max(amount, 0) : amount * basket.exerciseProbability(leading[i]),
  );

  const integrand = (point: Float64Array): number => {
    let hedgeProfit = 0;
    for (let i = 0, at = 0; i < size; i++) {
      let logGrowth = drifts[i];
      for (let j = 0; j < dimension; j++) logGrowth += loadings[at++] * point[j];
      const growth = Math.exp(logGrowth);
      basket.amounts[i] = amounts[i] * growth;
      hedgeProfit += hedges[i] * (growth - 1);
    }
    const value = basket.call(strike) - hedgeProfit;
    return densityWeights ? densityWeights[0] * value + basket.densityTerms(densityWeights) : value;
  };
  return {
    integrand,
    basket,
    dimension,
    reach: tabulate(dimension, (j) => REACH + largestSize(residual.map((row) => row[j]))),
  };
}
