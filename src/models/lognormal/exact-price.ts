import { forwardNotional, type Market } from "../../market/market";
import { intrinsicValue, type OptionStrip } from "../../market/option";
import { lognormalBasket, type LognormalAsset } from "./basket";
import { ExactEngine, notConverged } from "./exact-engine";

export interface ExactSettings {
  /** The largest error allowed, as a share of gross notional. */
  readonly tolerance?: number;
}

export function defaultExactTolerance(assetCount: number): number {
  if (assetCount <= 4) return 1e-8;
  return assetCount <= 12 ? 1e-6 : 1e-5;
}

export function priceExactly(market: Market<LognormalAsset>, options: OptionStrip, settings: ExactSettings): number[] {
  const engine = new ExactEngine(lognormalBasket(market));
  const tolerance = (settings.tolerance ?? defaultExactTolerance(market.assets.length)) * forwardNotional(market);
  return options.strikes.map((strike) => {
    const { value, error } = engine.timeValue(strike, tolerance);
    if (!(error <= tolerance)) throw notConverged(tolerance, error);
    return market.discount * (intrinsicValue(engine.forward, strike, options.type) + value);
  });
}
