import type { Underlying } from "../src/market/market";
import { findNegativePoint } from "../src/models/gram-charlier/density";
import { Call } from "./call";
import { readGramCharlier } from "./cells/gram-charlier-params";
import { readStrikes } from "./cells/grid";
import type { Range } from "./cells/range";
import { readUnderlying } from "./cells/scalars";
import type { Spill } from "./cells/spill";
import { computeQuickly } from "./jobs/compute";
import type { GramCharlierQuantity } from "./jobs/quick-jobs";

async function evaluateStrip(
  quantity: GramCharlierQuantity,
  underlying: Underlying,
  strike: Range,
  params: Range,
  call: Call,
): Promise<Spill> {
  const grid = readStrikes(strike);
  const [strikes] = grid.values;
  const model = readGramCharlier(params);
  const work = strikes.length * (quantity === "impliedVol" ? 25 : 3) + model.coefficients.length ** 3 / 2;
  return grid.spill(await computeQuickly("gramCharlierStrip", [underlying, strikes, model, quantity], work, call));
}

/**
 * Call price under a Gram/Charlier density of any order.
 * @customfunction GC.CALL GC.CALL
 * @cancelable
 * @requiresAddress
 * @param spot Today's price.
 * @param strike A strike, or a range of them.
 * @param expiry Years, or a tenor such as 6M.
 * @param rate Continuously compounded rate, or a table Expiry, Rate.
 * @param yield_ Dividend yield or foreign rate, continuously compounded.
 * @param params Vol, Skew, Kurt, C5, … with labels, or as bare numbers in that order.
 */
export function gcCall(
  spot: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  rate: unknown[][],
  yield_: unknown[][],
  params: unknown[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return evaluateStrip("call", readUnderlying(spot, expiry, rate, yield_), strike, params, Call.of(invocation));
}

/**
 * Put price under a Gram/Charlier density of any order.
 * @customfunction GC.PUT GC.PUT
 * @cancelable
 * @requiresAddress
 * @param spot Today's price.
 * @param strike A strike, or a range of them.
 * @param expiry Years, or a tenor such as 6M.
 * @param rate Continuously compounded rate, or a table Expiry, Rate.
 * @param yield_ Dividend yield or foreign rate, continuously compounded.
 * @param params Vol, Skew, Kurt, C5, … with labels, or as bare numbers in that order.
 */
export function gcPut(
  spot: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  rate: unknown[][],
  yield_: unknown[][],
  params: unknown[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return evaluateStrip("put", readUnderlying(spot, expiry, rate, yield_), strike, params, Call.of(invocation));
}

/**
 * The smile of a Gram/Charlier density: its Black–Scholes implied vol at each strike.
 * @customfunction GC.IMPLIEDVOL GC.IMPLIEDVOL
 * @cancelable
 * @requiresAddress
 * @param spot Today's price.
 * @param strike A strike, or a range of them.
 * @param expiry Years, or a tenor such as 6M.
 * @param rate Continuously compounded rate, or a table Expiry, Rate.
 * @param yield_ Dividend yield or foreign rate, continuously compounded.
 * @param params Vol, Skew, Kurt, C5, … with labels, or as bare numbers in that order.
 */
export function gcImpliedVol(
  spot: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  rate: unknown[][],
  yield_: unknown[][],
  params: unknown[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return evaluateStrip("impliedVol", readUnderlying(spot, expiry, rate, yield_), strike, params, Call.of(invocation));
}

/**
 * Gram/Charlier probability density of the price at expiry, per unit of price.
 * @customfunction GC.DENSITY GC.DENSITY
 * @cancelable
 * @requiresAddress
 * @param spot Today's price.
 * @param strike A price level, or a range of them.
 * @param expiry Years, or a tenor such as 6M.
 * @param rate Continuously compounded rate, or a table Expiry, Rate.
 * @param yield_ Dividend yield or foreign rate, continuously compounded.
 * @param params Vol, Skew, Kurt, C5, … with labels, or as bare numbers in that order.
 */
export function gcDensity(
  spot: unknown[][],
  strike: unknown[][],
  expiry: unknown[][],
  rate: unknown[][],
  yield_: unknown[][],
  params: unknown[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  return evaluateStrip("density", readUnderlying(spot, expiry, rate, yield_), strike, params, Call.of(invocation));
}

/**
 * TRUE when the Gram/Charlier density is nowhere negative.
 * @customfunction GC.VALID GC.VALID
 * @param params Vol, Skew, Kurt, C5, … with labels, or as bare numbers in that order.
 */
export function gcValid(params: unknown[][]): unknown[][] {
  return [[findNegativePoint(readGramCharlier(params).coefficients) === undefined]];
}
