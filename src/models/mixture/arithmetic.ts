// Baskets and spreads under mixture dynamics: a weighted sum of lognormal prices (Brigo et al. 2014, eq. 7.2).
import { forwardAmounts, forwardNotional, withoutZeroWeights, type Market } from "../../market/market";
import { intrinsicValue, type OptionStrip } from "../../market/option";
import type { Estimate } from "../../numerics/quadrature/integral";
import { sum, type Vector } from "../../numerics/vectors";
import { checkDeviations, ExactEngine, notConverged } from "../lognormal/exact-engine";
import { candidateSplits } from "../lognormal/factors";
import { sampleToTolerance, type Accuracy } from "../lognormal/integration-ladder";
import { countStates, everyState, relativeTolerance, type MixtureAsset, type MixtureSettings } from "./mixture";
import { averageBasket, sampledCall } from "./sampled-states";

/** Values options on the random part of the basket, Σ amountᵢ · meanᵢ · Lᵢ. */
type Method = (market: Market<MixtureAsset>, amounts: Vector, options: OptionStrip, accuracy: Accuracy) => Estimate[];

const byListing: Method = (market, amounts, { strikes, type }, { tolerance }) => {
  const totals = strikes.map(() => ({ value: 0, error: 0 }));
  const stateCount = countStates(market);
  for (const { probability, components } of everyState(market.assets)) {
    const engine = new ExactEngine({
      amounts: components.map(({ mean }, i) => amounts[i] * mean),
      deviations: components.map(({ vol }) => vol * Math.sqrt(market.expiry)),
      correlation: market.correlation,
    });
    // Half of the tolerance is shared by probability and half equally, so that rare states may be rough.
    const allowance = 0.499 * tolerance * (1 + 1 / (stateCount * probability));
    strikes.forEach((strike, k) => {
      const { value, error } = engine.timeValue(strike, allowance);
      totals[k].value += probability * (intrinsicValue(engine.forward, strike, type) + value);
      totals[k].error += probability * error;
      if (!(totals[k].error <= tolerance)) throw notConverged(tolerance, error);
    });
  }
  return totals;
};

const bySampling: Method = (market, amounts, { strikes, type }, accuracy) => {
  checkDeviations(
    market.assets.flatMap(({ components }) => components.map(({ vol }) => vol * Math.sqrt(market.expiry))),
  );
  const average = averageBasket(market, amounts);
  const forward = sum(amounts);
  const splits = candidateSplits(average);
  return strikes.map((strike) => {
    const side = strike < forward ? -1 : 1;
    const sided = { ...average, amounts: amounts.map((amount) => side * amount) };
    const forms = splits.map((factors) => sampledCall(market, sided, factors, side * strike));
    const { value, error } = sampleToTolerance(forms, amounts.length, accuracy);
    if (!(error <= accuracy.tolerance)) throw notConverged(accuracy.tolerance, error);
    return { value: intrinsicValue(forward, strike, type) + Math.max(value, 0), error };
  });
};

/** The most states that are quicker to list than to sample. Sampling cannot reach a very tight tolerance at all. */
function mostStatesToList(assetCount: number, tolerance: number): number {
  if (assetCount <= 4 || tolerance < 1e-6) return 20_000;
  return assetCount <= 6 ? 100 : 4;
}

export function priceMixtureBasket(
  whole: Market<MixtureAsset>,
  options: OptionStrip,
  settings: MixtureSettings,
): number[] {
  const market = withoutZeroWeights(whole);
  const holdings = forwardAmounts(market);
  if (market.expiry === 0) return options.strikes.map((strike) => intrinsicValue(sum(holdings), strike, options.type));
  const amounts = holdings.map((holding, i) => holding * (1 - market.assets[i].shift));
  const certainPart = sum(holdings.map((holding, i) => holding * market.assets[i].shift));
  const tolerance = relativeTolerance(market, settings);
  const notional = forwardNotional(market);
  const method = countStates(market) <= mostStatesToList(amounts.length, tolerance) ? byListing : bySampling;
  const shifted = { ...options, strikes: options.strikes.map((strike) => strike - certainPart) };
  return method(market, amounts, shifted, { tolerance: tolerance * notional, notional }).map(
    ({ value }) => market.discount * value,
  );
}
