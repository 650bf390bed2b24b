import { forwardAmounts, type Asset, type Market } from "../../market/market";
import type { Matrix } from "../../numerics/matrices";
import type { Vector } from "../../numerics/vectors";

export interface LognormalAsset extends Asset {
  /** Annual. */
  readonly vol: number;
}

/** The random variable Σ amountᵢ · exp(deviationᵢ·Zᵢ − deviationᵢ² / 2), for correlated standard normal Z. */
export interface LognormalBasket {
  readonly amounts: Vector;
  readonly deviations: Vector;
  readonly correlation: Matrix;
}

export function lognormalBasket(market: Market<LognormalAsset>): LognormalBasket {
  const deviations = market.assets.map(({ vol }) => vol * Math.sqrt(market.expiry));
  return { amounts: forwardAmounts(market), deviations, correlation: market.correlation };
}
