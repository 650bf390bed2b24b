// Geometric baskets under mixture dynamics. In each state the basket is lognormal (Brigo et al. 2014, eq. 7.7).
import { PricingError } from "../../errors";
import { geometricPowers, withoutZeroWeights, type Market } from "../../market/market";
import type { OptionStrip } from "../../market/option";
import { dot, sum } from "../../numerics/vectors";
import { blackValue } from "../lognormal/black";
import { notConverged } from "../lognormal/exact-engine";
import { sampleToTolerance } from "../lognormal/integration-ladder";
import {
  componentPicker,
  countStates,
  everyState,
  relativeTolerance,
  type Component,
  type MixtureAsset,
  type MixtureSettings,
} from "./mixture";

const MOST_STATES_TO_LIST = 20_000;

export function priceMixtureGeometric(
  whole: Market<MixtureAsset>,
  options: OptionStrip,
  settings: MixtureSettings,
): number[] {
  const market = withoutZeroWeights(whole);
  const { assets, correlation, expiry, discount } = market;
  const { strikes, type } = options;
  const shifted = assets.find(({ shift }) => shift !== 0);
  if (shifted)
    throw new PricingError(`assets: a geometric basket cannot price the Shift of "${shifted.name}". Set it to 0.`);
  const powers = geometricPowers(market);
  const notional = Math.exp(sum(assets.map(({ forward }, i) => powers[i] * Math.log(forward))));
  if (expiry === 0) return strikes.map((strike) => blackValue(notional, strike, 0, type));

  const lawOf = (components: readonly Component[]): { forward: number; deviation: number } => {
    const exposures = components.map(({ vol }, i) => powers[i] * vol);
    const variance = Math.max(expiry * sum(correlation.map((row, i) => exposures[i] * dot(row, exposures))), 0);
    const logMedian = sum(
      components.map(({ vol, mean }, i) => powers[i] * (Math.log(mean) - (expiry * vol * vol) / 2)),
    );
    return { forward: notional * Math.exp(logMedian + variance / 2), deviation: Math.sqrt(variance) };
  };

  if (countStates(market) <= MOST_STATES_TO_LIST) {
    const laws = Array.from(everyState(assets), ({ probability, components }) => ({
      probability,
      ...lawOf(components),
    }));
    return strikes.map(
      (strike) =>
        discount * sum(laws.map((law) => law.probability * blackValue(law.forward, strike, law.deviation, type))),
    );
  }
  const pickers = assets.map(componentPicker);
  const tolerance = relativeTolerance(market, settings) * notional;
  return strikes.map((strike) => {
    const integrand = (point: Float64Array): number => {
      const { forward, deviation } = lawOf(pickers.map((pick, i) => pick(point[i])));
      return blackValue(forward, strike, deviation, type);
    };
    const { value, error } = sampleToTolerance([{ integrand, dimension: assets.length }], assets.length, {
      tolerance,
      notional,
    });
    if (!(error <= tolerance)) throw notConverged(tolerance, error);
    return discount * value;
  });
}
