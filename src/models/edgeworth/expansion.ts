// The generalised Edgeworth expansion of a basket option (Arismendi and De Genaro 2014, Corollary 3.1). Integration by
// parts leaves only the basket's own cumulants and the auxiliary density at the strike, so nothing is simulated.
import { PricingError, show } from "../../errors";
import { forwardNotional, withoutZeroWeights, type Market } from "../../market/market";
import { intrinsicValue, payoffSign, type OptionStrip, type OptionType } from "../../market/option";
import { sum, type Vector } from "../../numerics/vectors";
import { lognormalBasket, type LognormalBasket } from "../lognormal/basket";
import { fourthCumulant, relativeCovariance, secondCumulant, thirdCumulant } from "../lognormal/cumulants";
import { ExactEngine } from "../lognormal/exact-engine";
import { defaultExactTolerance } from "../lognormal/exact-price";
import type { DensityWeights } from "../lognormal/one-factor";
import type { MertonAsset } from "../merton/jumps";
import { matchCovariance } from "./match-covariance";
import { mertonTarget, type Target } from "./merton-target";

export interface ExpansionSettings {
  /** 0 to 4. The means agree, so order 1 is order 0. */
  readonly order: number;
  readonly calibrate: "none" | "h2";
  /** Refuse a price outside its no-arbitrage bounds. */
  readonly check: boolean;
}

function densityWeights(target: Target, auxiliary: LognormalBasket, order: number): DensityWeights | undefined {
  if (order < 2) return undefined;
  const { amounts } = auxiliary;
  const edges = relativeCovariance(auxiliary);
  const second = secondCumulant(amounts, target.covariance) - secondCumulant(amounts, edges);
  const third = order >= 3 ? target.thirdCumulant() - thirdCumulant(amounts, edges) : 0;
  const fourth = order >= 4 ? target.fourthCumulant() - fourthCumulant(amounts, edges) + 3 * second ** 2 : 0;
  if (!Number.isFinite(second + third + fourth)) {
    throw new PricingError(
      `assets: the cumulants of order ${order} are too large to compute. Check JumpVol and Lambda.`,
    );
  }
  return second || third || fourth ? [second / 2, -third / 6, fourth / 24] : undefined;
}

/** The undiscounted value with every long leg exercised and every short leg worthless. */
function upperBound(amounts: Vector, strike: number, type: OptionType): number {
  return sum([...amounts, -strike].map((amount) => Math.max(payoffSign(type) * amount, 0)));
}

export function priceByExpansion(
  whole: Market<MertonAsset>,
  options: OptionStrip,
  settings: ExpansionSettings,
): number[] {
  const market = withoutZeroWeights(whole);
  const target = mertonTarget(market);
  const diffusion = lognormalBasket(market);
  const auxiliary =
    settings.calibrate === "h2" ? { ...diffusion, deviations: matchCovariance(market, target.covariance) } : diffusion;
  const engine = new ExactEngine(auxiliary);
  const weights = densityWeights(target, auxiliary, settings.order);
  if (weights && !engine.isRandom) {
    throw new PricingError(
      "assets: without its jumps the basket has no vol to expand around. Use MC.PRICE with MERTON.",
    );
  }
  const tolerance = defaultExactTolerance(market.assets.length) * forwardNotional(market);
  const advice = `Use an order below ${settings.order}${settings.calibrate === "none" ? ", calibrate=h2" : ""} or MC.PRICE with MERTON`;

  return options.strikes.map((strike) => {
    const { value: timeValue, error } = engine.timeValue(strike, tolerance, weights);
    if (!(error <= tolerance)) {
      throw new PricingError(`strike: the expansion at ${show(strike)} did not converge. ${advice}.`);
    }
    const lower = intrinsicValue(engine.forward, strike, options.type);
    const upper = upperBound(auxiliary.amounts, strike, options.type);
    const value = lower + timeValue;
    if (!settings.check) return market.discount * value;
    if (value < lower - tolerance || value > upper + tolerance) {
      const [price, from, to] = [value, lower, upper].map((amount) => show(market.discount * amount, 6));
      throw new PricingError(
        `options: order ${settings.order} gives ${price} at strike ${show(strike)}, outside the no-arbitrage bounds ${from} to ${to}. Try a lower order, or MC.PRICE with MERTON; check=off shows the number.`,
      );
    }
    return market.discount * Math.min(Math.max(value, lower), upper);
  });
}
