// Geometric baskets under mixture dynamics. In each state the basket is lognormal (Brigo et al. 2014, eq. 7.7).
import { geometricPowers, withoutZeroWeights, type Market } from "../../market/market";
import type { OptionStrip } from "../../market/option";
import { terminalCorrelation } from "../../market/vol-curve";
import { dot, sum, type Vector } from "../../numerics/vectors";
import { blackValue } from "../lognormal/black";
import { notConverged } from "../lognormal/exact-engine";
import { sampleToTolerance } from "../lognormal/integration-ladder";
import {
  componentPicker,
  countStates,
  listStates,
  logLaw,
  MOST_LISTED_STATES,
  relativeTolerance,
  type Component,
  type MixtureAsset,
  type MixtureSettings,
} from "./mixture";
import { valueShiftedGeometric } from "./shifted-geometric";

/** The mean and deviation of Σ power · ln(price / forward) in a state, for assets without a shift. */
export function geometricLogLaw(
  { correlation, expiry }: Market,
  powers: Vector,
  components: readonly Component[],
): { centre: number; deviation: number } {
  const laws = components.map((component) => logLaw(component, expiry));
  const exposures = laws.map(({ deviation }, i) => powers[i] * deviation);
  const terminal = terminalCorrelation(
    components.map(({ vol }) => vol),
    correlation,
    expiry,
  );
  const variance = sum(terminal.map((row, i) => exposures[i] * dot(row, exposures)));
  return { centre: sum(laws.map(({ centre }, i) => powers[i] * centre)), deviation: Math.sqrt(Math.max(variance, 0)) };
}

export function priceMixtureGeometric(
  whole: Market<MixtureAsset>,
  options: OptionStrip,
  settings: MixtureSettings,
): number[] {
  const market = withoutZeroWeights(whole);
  const { assets, expiry, discount } = market;
  const { strikes, type } = options;
  const powers = geometricPowers(market);
  const notional = Math.exp(sum(assets.map(({ forward }, i) => powers[i] * Math.log(forward))));
  if (expiry === 0) return strikes.map((strike) => blackValue(notional, strike, 0, type));
  const accuracy = { tolerance: relativeTolerance(market, settings) * notional, notional };
  if (assets.some(({ shift }) => shift !== 0)) {
    return valueShiftedGeometric(market, powers, options, accuracy, settings.cutoff).map((value) => discount * value);
  }

  const valueIn = ({ centre, deviation }: ReturnType<typeof geometricLogLaw>, strike: number): number =>
    blackValue(notional * Math.exp(centre + deviation ** 2 / 2), strike, deviation, type);
  if (settings.cutoff || countStates(market) <= MOST_LISTED_STATES) {
    const states = listStates(assets, "a cutoff", settings.cutoff);
    const laws = states.map(({ components }) => geometricLogLaw(market, powers, components));
    return strikes.map((strike) => discount * sum(laws.map((law, s) => states[s].probability * valueIn(law, strike))));
  }
  const pickers = assets.map((asset) => componentPicker(asset, expiry));
  return strikes.map((strike) => {
    const integrand = (point: Float64Array): number =>
      valueIn(
        geometricLogLaw(
          market,
          powers,
          assets.map(({ components }, i) => components[pickers[i](point[i])]),
        ),
        strike,
      );
    const { value, error } = sampleToTolerance([{ integrand, dimension: assets.length }], assets.length, accuracy);
    if (!(error <= accuracy.tolerance)) throw notConverged(accuracy.tolerance, error);
    return discount * value;
  });
}
