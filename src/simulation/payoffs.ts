// What the option is written on: a basket, its geometric mean, or its best or worst holding.
import { PricingError } from "../errors";
import { forwardAmounts, geometricPowers, type Market } from "../market/market";
import type { Batch, Column, Columns } from "../numerics/batch";
import { dot, type Vector } from "../numerics/vectors";

export const PAYOFF_NAMES = ["basket", "geometric", "best", "worst"] as const;
export type PayoffName = (typeof PAYOFF_NAMES)[number];

export interface Payoff {
  readonly name: PayoffName;
  /** Weight × forward. */
  readonly amounts: Vector;
  /** The underlying's sensitivity to each asset's log return, up to a common factor. Geometric: the powers. */
  readonly exposures: Vector;
  /** Geometric: Σ power · ln forward. */
  readonly logLevel: number;
}

export function describePayoff(name: PayoffName, market: Market): Payoff {
  const amounts = forwardAmounts(market);
  if (name === "geometric") {
    const exposures = geometricPowers(market);
    return {
      name,
      amounts,
      exposures,
      logLevel: dot(
        exposures,
        market.assets.map(({ forward }) => Math.log(forward)),
      ),
    };
  }
  const unheld = name !== "basket" && market.assets.find(({ weight }) => weight === 0);
  if (unheld) {
    throw new PricingError(
      `assets: Weight of "${unheld.name}" is 0 or blank, so payoff=${name} would count it as worth nothing. Enter a weight, or remove the asset.`,
    );
  }
  return { name, amounts, exposures: amounts, logLevel: 0 };
}

/** The underlying for one set of log returns. */
export function underlyingValue({ name, amounts, exposures, logLevel }: Payoff, logReturns: Vector): number {
  if (name === "geometric") return Math.exp(logLevel + dot(exposures, logReturns));
  const returns = logReturns.map(Math.exp);
  if (name === "basket") return dot(amounts, returns);
  return Math[name === "best" ? "max" : "min"](...returns.map((growth, i) => amounts[i] * growth));
}

export interface PayoffColumns {
  readonly underlying: Column;
  /** The arithmetic basket, whose mean is known whatever the payoff. */
  readonly basket: Column;
  /** Fills both, and overwrites the log returns. */
  observe(logReturns: Columns): void;
}

export function payoffColumns({ name, amounts, exposures, logLevel }: Payoff, batch: Batch): PayoffColumns {
  const [basket, other] = batch.columns(2);
  const amountConstants = batch.constants(amounts);
  const exposureConstants = batch.constants(exposures);
  const side = name === "worst" ? -1 : 1;
  const sideConstant = batch.constants([side]);
  return {
    basket,
    underlying: name === "basket" ? basket : other,
    observe(logReturns) {
      if (name === "geometric") {
        batch.combine(other, logLevel, logReturns, exposureConstants);
        batch.exp(other, other);
      }
      for (const column of logReturns) batch.exp(column, column);
      batch.combine(basket, 0, logReturns, amountConstants);
      if (name === "best" || name === "worst") {
        batch.fill(other, -Infinity);
        logReturns.forEach((column, i) => batch.keepLarger(other, column, side * amounts[i]));
        batch.combine(other, 0, [other], sideConstant);
      }
    },
  };
}
