import { Call } from "./call";
import { readBasketOption } from "./cells/basket-option";
import { mertonColumns } from "./cells/model-columns";
import { flag, oneOf, readOptions, wholeNumber } from "./cells/options";
import { compute } from "./jobs/compute";

const OPTIONS = { order: wholeNumber(0, 4), calibrate: oneOf("none", "h2"), check: flag };

/**
 * Basket option on assets that jump, by the multivariate generalised Edgeworth expansion.
 * @customfunction MGEE.PRICE MGEE.PRICE
 * @cancelable
 * @requiresAddress
 * @param assets Table with headings, one row per asset: Spot, Weight, Yield, Vol, Lambda, JumpMean, JumpVol.
 * @param correlation One number for every pair, or a matrix.
 * @param strike A strike, or a range of them.
 * @param expiry Years, or a tenor such as 6M.
 * @param rate Continuously compounded rate, or a table Expiry, Rate.
 * @param [type] call (default) or put.
 * @param [options] Text such as "order=3; calibrate=none". Defaults: order=2; calibrate=h2; check=on.
 */
export async function mgeePrice(
  assets: unknown[][],
  correlation: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  rate: unknown[][],
  type: unknown[][],
  options: unknown[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  const { market, strip, grid } = readBasketOption(
    { assets, correlation, strike, expiry, rate, type, options },
    mertonColumns,
  );
  const { order = 2, calibrate = "h2", check = true } = readOptions(options, OPTIONS);
  return grid.spill(
    await compute("priceByExpansion", [market, strip, { order, calibrate, check }], Call.of(invocation)),
  );
}
