// Basket options by matching two or three moments (Brigo et al. 2002). Tested against the paper's Table 2.
import { PricingError, show } from "../../errors";
import type { Market } from "../../market/market";
import type { OptionStrip } from "../../market/option";
import { sum } from "../../numerics/vectors";
import { lognormalBasket, type LognormalAsset } from "../lognormal/basket";
import { relativeCovariance, secondCumulant, thirdCumulant } from "../lognormal/cumulants";
import {
  logDeviation,
  matchThreeMoments,
  matchTwoMoments,
  shiftedLognormalValue,
  type ShiftedLognormal,
} from "./shifted-lognormal";

export interface MomentSettings {
  readonly moments: number;
}

/** The basket is taken as shift + sign × a lognormal with this forward and annual vol. */
export interface ProxyParameters {
  readonly forward: number;
  readonly vol: number;
  readonly shift: number;
  readonly sign: number;
}

/** Stands in for the normal limit in `ProxyParameters`. It moves a price by about 1e-8 of the basket's deviation. */
const SMALLEST_VARIATION = 1e-7;

function matchMoments(market: Market<LognormalAsset>, { moments }: MomentSettings): ShiftedLognormal {
  const basket = lognormalBasket(market);
  const { amounts } = basket;
  const edges = relativeCovariance(basket);
  const mean = sum(amounts);
  const variance = Math.max(secondCumulant(amounts, edges), 0);
  if (moments === 2) {
    const isSpread = amounts.some((amount) => amount > 0) && amounts.some((amount) => amount < 0);
    if (isSpread && mean * mean < 4 * variance) {
      throw new PricingError(
        `assets: this spread (forward ${show(mean, 4)}, deviation ${show(Math.sqrt(variance), 4)}) can change sign, which the lognormal of two moments cannot. Use three moments, or BS.SPREAD.`,
      );
    }
    return matchTwoMoments({ mean, variance });
  }
  const skewness = variance > 0 ? thirdCumulant(amounts, edges) / variance / Math.sqrt(variance) : 0;
  if (!Number.isFinite(skewness + variance)) {
    throw new PricingError("assets: the basket's moments are too large to compute. Check the vols and the expiry.");
  }
  return matchThreeMoments({ mean, variance, skewness });
}

export function priceByMoments(
  market: Market<LognormalAsset>,
  options: OptionStrip,
  settings: MomentSettings,
): number[] {
  const proxy = matchMoments(market, settings);
  return options.strikes.map((strike) => market.discount * shiftedLognormalValue(proxy, strike, options.type));
}

export function proxyParameters(market: Market<LognormalAsset>, settings: MomentSettings): ProxyParameters {
  const proxy = matchMoments(market, settings);
  const { mean, scale } = proxy;
  if (scale === 0 || settings.moments === 2) {
    const vol = scale === 0 ? 0 : logDeviation(proxy) / Math.sqrt(market.expiry);
    return { forward: Math.abs(mean), vol, shift: 0, sign: mean < 0 ? -1 : 1 };
  }
  const sign = proxy.variation < -SMALLEST_VARIATION ? -1 : 1;
  const variation = Math.max(Math.abs(proxy.variation), SMALLEST_VARIATION);
  const forward = scale / variation;
  const vol = logDeviation({ ...proxy, variation }) / Math.sqrt(market.expiry);
  return { forward, vol, shift: mean - sign * forward, sign };
}
