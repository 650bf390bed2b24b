// Closed forms. A small one takes less time than a message to a worker, so the add-in's own thread runs it.
import type { Underlying } from "../../src/market/market";
import type { OptionStrip, OptionType } from "../../src/market/option";
import { checkDensity, type GramCharlier } from "../../src/models/gram-charlier/density";
import { gramCharlierDensity, gramCharlierImpliedVol, gramCharlierPrice } from "../../src/models/gram-charlier/vanilla";
import { blackScholesPrice } from "../../src/models/lognormal/black";
import { blackScholesImpliedVol } from "../../src/models/lognormal/implied-vol";
import { priceByMoments, proxyParameters } from "../../src/models/moment-matching/moment-matching";
import type { Vector } from "../../src/numerics/vectors";

export type GramCharlierQuantity = OptionType | "impliedVol" | "density";

function gramCharlierStrip(
  underlying: Underlying,
  strikes: Vector,
  model: GramCharlier,
  quantity: GramCharlierQuantity,
): number[] {
  checkDensity(model.coefficients, "params: the density", model.vol * Math.sqrt(underlying.expiry));
  if (quantity === "impliedVol") return strikes.map((strike) => gramCharlierImpliedVol(underlying, strike, model));
  if (quantity === "density") return strikes.map((strike) => gramCharlierDensity(underlying, strike, model));
  return strikes.map((strike) => gramCharlierPrice(underlying, strike, model, quantity));
}

export const QUICK_JOBS = {
  blackScholesPrices: (underlying: Underlying, { strikes, type }: OptionStrip, vols: Vector): number[] =>
    strikes.map((strike, i) => blackScholesPrice(underlying, strike, vols[i], type)),
  impliedVols: (underlying: Underlying, { strikes, type }: OptionStrip, prices: Vector): number[] =>
    strikes.map((strike, i) => blackScholesImpliedVol(underlying, strike, prices[i], type)),
  gramCharlierStrip,
  priceByMoments,
  proxyParameters,
};
