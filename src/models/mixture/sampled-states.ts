// For more states than can be listed: states and residual factors are sampled together, and the leading factor is
// still integrated exactly.
import type { Market } from "../../market/market";
import type { Sampled } from "../../numerics/quadrature/scrambled-sobol";
import { sum, type Vector } from "../../numerics/vectors";
import type { LognormalBasket } from "../lognormal/basket";
import type { Factors } from "../lognormal/factors";
import { OneFactorBasket } from "../lognormal/one-factor";
import { componentPicker, type MixtureAsset } from "./mixture";

/** Each asset with its root-mean-square vol: the lognormal basket whose factors serve every state. */
export function averageBasket({ assets, correlation, expiry }: Market<MixtureAsset>, amounts: Vector): LognormalBasket {
  const deviations = assets.map(({ components }) =>
    Math.sqrt(expiry * sum(components.map(({ probability, vol }) => probability * vol * vol))),
  );
  return { amounts, deviations, correlation };
}

/** A hedged call as a function of one draw per asset, which picks its state, and then of the residual factors. */
export function sampledCall(
  market: Market<MixtureAsset>,
  average: LognormalBasket,
  factors: Factors,
  strike: number,
): Sampled {
  const { amounts, deviations } = average;
  const size = amounts.length;
  const residualCount = factors.residual[0].length;
  const perVol = deviations.map((deviation) => (deviation > 0 ? Math.sqrt(market.expiry) / deviation : 0));
  const residual = Float64Array.from(factors.residual.flatMap((row, i) => row.map((entry) => entry * perVol[i])));
  const leading = factors.leading.map((entry, i) => entry * perVol[i]);
  const pickers = market.assets.map(componentPicker);
  const basket = new OneFactorBasket(size);
  basket.amounts.set(amounts);
  basket.loadings.set(factors.leading);
  basket.call(strike);
  const deltas = factors.leading.map((loading) => basket.exerciseProbability(loading));

  const integrand = (point: Float64Array): number => {
    let hedgeProfit = 0;
    for (let i = 0, at = 0; i < size; i++) {
      const { vol, mean } = pickers[i](point[i]);
      let shock = 0;
      for (let j = 0; j < residualCount; j++) shock += residual[at++] * point[size + j];
      const residualVariance = vol * vol * (market.expiry - leading[i] * leading[i]);
      basket.amounts[i] = amounts[i] * mean * Math.exp(vol * shock - residualVariance / 2);
      basket.loadings[i] = vol * leading[i];
      hedgeProfit += deltas[i] * (basket.amounts[i] - amounts[i]);
    }
    return basket.call(strike) - hedgeProfit;
  };
  return { integrand, dimension: size + residualCount };
}
