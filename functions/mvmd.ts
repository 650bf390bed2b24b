import { Call } from "./call";
import { readBasketOption, TOLERANCE_OPTION, type BasketOptionRanges } from "./cells/basket-option";
import { mixtureColumns } from "./cells/model-columns";
import { readOptions } from "./cells/options";
import type { Spill } from "./cells/spill";
import { compute } from "./jobs/compute";

async function priceMixture(
  job: "priceMixtureBasket" | "priceMixtureGeometric",
  ranges: BasketOptionRanges,
  call: Call,
): Promise<Spill> {
  const { market, strip, grid } = readBasketOption(ranges, mixtureColumns);
  return grid.spill(await compute(job, [market, strip, readOptions(ranges.options, TOLERANCE_OPTION)], call));
}

/**
 * Basket option consistent with each asset's smile, under multivariate mixture dynamics.
 * @customfunction MVMD.BASKET MVMD.BASKET
 * @cancelable
 * @requiresAddress
 * @param assets Table with headings, one row per asset: Spot, Weight, Yield, Prob1, Vol1, Prob2, Vol2, …
 * @param correlation One number for every pair, or a matrix.
 * @param strike A strike, or a range of them.
 * @param expiry Years, or a tenor such as 6M.
 * @param rate Continuously compounded rate, or a table Expiry, Rate.
 * @param [type] call (default) or put.
 * @param [options] Text such as "tolerance=1e-6": the largest error, as a share of gross notional.
 */
export function mvmdBasket(
  assets: unknown[][],
  correlation: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  rate: unknown[][],
  type: unknown[][],
  options: unknown[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return priceMixture(
    "priceMixtureBasket",
    { assets, correlation, strike, expiry, rate, type, options },
    Call.of(invocation),
  );
}

/**
 * Spread option consistent with each asset's smile, under multivariate mixture dynamics.
 * @customfunction MVMD.SPREAD MVMD.SPREAD
 * @cancelable
 * @requiresAddress
 * @param assets Table: Spot, Yield, Prob1, Vol1, Prob2, Vol2, … Weight defaults to +1 for the first asset, −1 for the rest.
 * @param correlation One number for every pair, or a matrix.
 * @param strike A strike, or a range of them.
 * @param expiry Years, or a tenor such as 6M.
 * @param rate Continuously compounded rate, or a table Expiry, Rate.
 * @param [type] call (default) or put.
 * @param [options] Text such as "tolerance=1e-6": the largest error, as a share of gross notional.
 */
export function mvmdSpread(
  assets: unknown[][],
  correlation: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  rate: unknown[][],
  type: unknown[][],
  options: unknown[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return priceMixture(
    "priceMixtureBasket",
    { assets, correlation, strike, expiry, rate, type, options, isSpread: true },
    Call.of(invocation),
  );
}

/**
 * Option on a geometric basket under multivariate mixture dynamics. Weights are scaled to sum to 1.
 * @customfunction MVMD.GEOMETRIC MVMD.GEOMETRIC
 * @cancelable
 * @requiresAddress
 * @param assets Table with headings, one row per asset: Spot, Weight, Yield, Prob1, Vol1, Prob2, Vol2, …
 * @param correlation One number for every pair, or a matrix.
 * @param strike A strike, or a range of them.
 * @param expiry Years, or a tenor such as 6M.
 * @param rate Continuously compounded rate, or a table Expiry, Rate.
 * @param [type] call (default) or put.
 * @param [options] Text such as "tolerance=1e-6": the largest error, as a share of gross notional.
 */
export function mvmdGeometric(
  assets: unknown[][],
  correlation: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  rate: unknown[][],
  type: unknown[][],
  options: unknown[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return priceMixture(
    "priceMixtureGeometric",
    { assets, correlation, strike, expiry, rate, type, options },
    Call.of(invocation),
  );
}
