import { forwardNotional, type Market } from "../../market/market";
import { intrinsicValue, type OptionStrip } from "../../market/option";
import type { Estimate } from "../../numerics/quadrature/integral";
import { averagedBasket, certainPart, withDividendVols, type AveragingSettings, type LognormalAsset } from "./basket";
import { ExactEngine, notConverged } from "./exact-engine";

export interface ExactSettings extends AveragingSettings {
  /** The largest error allowed, as a share of gross notional. */
  readonly tolerance?: number;
}

/** An average counts each asset once per fixing. */
export function defaultExactTolerance(holdings: number): number {
  if (holdings <= 4) return 1e-8;
  return holdings <= 12 ? 1e-6 : 1e-5;
}

/** The engine for a market, with the undiscounted tolerance and the part of the basket that is not random. */
export function setUpExactly(
  market: Market<LognormalAsset>,
  settings: ExactSettings,
): { engine: ExactEngine; tolerance: number; certain: number } {
  const basket = averagedBasket(withDividendVols(market, settings), settings.fixings);
  return {
    engine: new ExactEngine(basket),
    tolerance: (settings.tolerance ?? defaultExactTolerance(basket.amounts.length)) * forwardNotional(market),
    certain: certainPart(market, settings.fixings),
  };
}

export function priceExactly(
  market: Market<LognormalAsset>,
  options: OptionStrip,
  settings: ExactSettings,
): Estimate[] {
  const { engine, tolerance, certain } = setUpExactly(market, settings);
  return options.strikes.map((strike) => {
    const { value, error } = engine.timeValue(strike - certain, tolerance);
    if (!(error <= tolerance)) throw notConverged(tolerance, error);
    const intrinsic = intrinsicValue(engine.forward, strike - certain, options.type);
    return { value: market.discount * (intrinsic + value), error: market.discount * error };
  });
}
