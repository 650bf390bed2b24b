import type { Market } from "../src/market/market";
import { Call } from "./call";
import { readBasketOption, type BasketOptionRanges } from "./cells/basket-option";
import { readMarket } from "./cells/market";
import { lognormalColumns } from "./cells/model-columns";
import { readOptions, wholeNumber } from "./cells/options";
import type { Range } from "./cells/range";
import type { Spill } from "./cells/spill";
import { computeQuickly } from "./jobs/compute";

const workOfMoments = ({ assets }: Market): number => assets.length ** 3 / 100;

/** `fixed` is the number of moments that the function's name gives, if it gives one. */
function readMoments(options: Range, fixed?: number): { moments: number } {
  if (fixed) return { ...readOptions(options, {}), moments: fixed };
  return { moments: 3, ...readOptions(options, { moments: wholeNumber(2, 3) }) };
}

async function priceMatched(ranges: BasketOptionRanges, call: Call, moments?: number): Promise<Spill> {
  const { market, strip, grid } = readBasketOption(ranges, lognormalColumns);
  const work = workOfMoments(market) + strip.strikes.length;
  return grid.spill(
    await computeQuickly("priceByMoments", [market, strip, readMoments(ranges.options, moments)], work, call),
  );
}

/**
 * Basket option by moment matching: three moments unless the options say otherwise.
 * @customfunction MM.BASKET MM.BASKET
 * @cancelable
 * @requiresAddress
 * @param assets Table with headings, one row per asset: Name, Spot or Forward, Weight, Yield, Vol.
 * @param correlation One number for every pair, or a matrix.
 * @param strike A strike, or a range of them.
 * @param expiry Years, or a tenor such as 6M.
 * @param rate Continuously compounded rate, or a table Expiry, Rate.
 * @param [type] call (default) or put.
 * @param [options] Text such as "moments=2". The default is 3.
 */
export function mmBasket(
  assets: unknown[][],
  correlation: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  rate: unknown[][],
  type: unknown[][],
  options: unknown[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return priceMatched({ assets, correlation, strike, expiry, rate, type, options }, Call.of(invocation));
}

/**
 * Basket option from the lognormal with the basket's mean and variance.
 * @customfunction MM2.BASKET MM2.BASKET
 * @cancelable
 * @requiresAddress
 * @param assets Table with headings, one row per asset: Name, Spot or Forward, Weight, Yield, Vol.
 * @param correlation One number for every pair, or a matrix.
 * @param strike A strike, or a range of them.
 * @param expiry Years, or a tenor such as 6M.
 * @param rate Continuously compounded rate, or a table Expiry, Rate.
 * @param [type] call (default) or put.
 * @param [options] Reserved; leave it out.
 */
export function mm2Basket(
  assets: unknown[][],
  correlation: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  rate: unknown[][],
  type: unknown[][],
  options: unknown[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return priceMatched({ assets, correlation, strike, expiry, rate, type, options }, Call.of(invocation), 2);
}

/**
 * Basket or spread option from the shifted lognormal with the basket's first three moments.
 * @customfunction MM3.BASKET MM3.BASKET
 * @cancelable
 * @requiresAddress
 * @param assets Table with headings, one row per asset: Name, Spot or Forward, Weight, Yield, Vol.
 * @param correlation One number for every pair, or a matrix.
 * @param strike A strike, or a range of them.
 * @param expiry Years, or a tenor such as 6M.
 * @param rate Continuously compounded rate, or a table Expiry, Rate.
 * @param [type] call (default) or put.
 * @param [options] Reserved; leave it out.
 */
export function mm3Basket(
  assets: unknown[][],
  correlation: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  rate: unknown[][],
  type: unknown[][],
  options: unknown[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return priceMatched({ assets, correlation, strike, expiry, rate, type, options }, Call.of(invocation), 3);
}

/**
 * The moment-matched proxy: the basket is taken as Shift + Sign × a lognormal with that Forward and Vol.
 * @customfunction MM.PARAMS MM.PARAMS
 * @cancelable
 * @requiresAddress
 * @param assets Table with headings, one row per asset: Name, Spot or Forward, Weight, Yield, Vol.
 * @param correlation One number for every pair, or a matrix.
 * @param expiry Years, or a tenor such as 6M.
 * @param rate Continuously compounded rate, or a table Expiry, Rate.
 * @param [options] Text such as "moments=2". The default is 3.
 */
export async function mmParams(
  assets: unknown[][],
  correlation: unknown[][],
  expiry: unknown[][],
  rate: unknown[][],
  options: unknown[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  const market = readMarket({ assets, correlation, expiry, rate }, lognormalColumns);
  const proxy = await computeQuickly(
    "proxyParameters",
    [market, readMoments(options)],
    workOfMoments(market),
    Call.of(invocation),
  );
  return [
    ["Forward", "Vol", "Shift", "Sign"],
    [proxy.forward, proxy.vol, proxy.shift, proxy.sign],
  ];
}
