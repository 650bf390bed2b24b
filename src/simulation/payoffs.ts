// What the option is written on: a basket, its geometric mean, or its best or worst holding, averaged over the fixings.
import { PricingError } from "../errors";
import { forwardAmounts, geometricPowers, type Market } from "../market/market";
import type { Holdings, Observer } from "../models/paths";
import type { Batch, Column, Columns } from "../numerics/batch";
import type { Matrix } from "../numerics/matrices";
import { dot, sum, type Vector } from "../numerics/vectors";

export const PAYOFF_NAMES = ["basket", "geometric", "best", "worst"] as const;
export type PayoffName = (typeof PAYOFF_NAMES)[number];

export interface Payoff extends Holdings {
  readonly name: PayoffName;
  /** Per fixing and holding: weight × random part, and weight × certain part. */
  readonly amounts: Matrix;
  readonly offsets: Matrix;
  /** Of a geometric basket. */
  readonly powers: Vector;
}

/** The underlying's sensitivity to each asset's log return, up to a common factor. */
export function exposuresOf(name: PayoffName, market: Market): Vector {
  return name === "geometric" ? geometricPowers(market) : forwardAmounts(market);
}

export function describePayoff(name: PayoffName, market: Market, holdings: Holdings): Payoff {
  const { weights, random, certain } = holdings;
  if (name !== "basket" && weights.length !== market.assets.length) {
    throw new PricingError(
      `options: this model simulates the basket alone, so it cannot price payoff=${name}. Use the BS model.`,
    );
  }
  const unheld = (name === "best" || name === "worst") && market.assets.find(({ weight }) => weight === 0);
  if (unheld) {
    throw new PricingError(
      `assets: Weight of "${unheld.name}" is 0 or blank, so payoff=${name} would count it as worth nothing. Enter a weight, or remove the asset.`,
    );
  }
  const powers = name === "geometric" ? geometricPowers(market) : [];
  if (powers.some((power, i) => power < 0 && certain[0][i] < 0)) {
    throw new PricingError(
      "assets: an asset with a negative Shift and Weight can reach zero and make a geometric basket infinite. Calibrate it with skew=means.",
    );
  }
  const weighted = (rows: Matrix): Matrix => rows.map((row) => row.map((entry, i) => weights[i] * entry));
  return { ...holdings, name, powers, amounts: weighted(random), offsets: weighted(certain) };
}

/** The underlying for one path, given as a row of log returns per fixing. */
export function underlyingValue({ name, weights, random, certain, powers }: Payoff, logReturns: Matrix): number {
  const atFixing = (row: Vector, k: number): number => {
    const prices = row.map((x, i) => certain[k][i] + random[k][i] * Math.exp(x));
    if (name === "geometric")
      return prices.some((price) => price <= 0) ? 0 : Math.exp(dot(powers, prices.map(Math.log)));
    if (name === "basket") return dot(weights, prices);
    return Math[name === "best" ? "max" : "min"](...prices.map((price, i) => weights[i] * price));
  };
  return sum(logReturns.map(atFixing)) / logReturns.length;
}

export function basketMean({ amounts, offsets }: Payoff): number {
  return sum(amounts.map((row, k) => sum(row) + sum(offsets[k]))) / amounts.length;
}

/** An upper bound, roughly, on the underlying's standard deviation. */
export function typicalMove(payoff: Payoff, deviations: Vector): number {
  const { name, powers, amounts } = payoff;
  if (name !== "geometric") return dot(amounts[amounts.length - 1].map(Math.abs), deviations);
  return (
    underlyingValue(
      payoff,
      amounts.map((row) => row.map(() => 0)),
    ) * dot(powers.map(Math.abs), deviations)
  );
}

export interface PayoffColumns {
  readonly underlying: Column;
  /** The arithmetic basket, whose mean is known whatever the payoff. */
  readonly basket: Column;
  /** Both are complete after the last fixing. */
  readonly observe: Observer;
}

export function payoffColumns(
  { name, amounts, offsets, random, certain, powers }: Payoff,
  batch: Batch,
): PayoffColumns {
  const [fixings, size] = [amounts.length, amounts[0].length];
  const [basket, other, now, holding] = batch.columns(4);
  const growths = batch.columns(size);
  const shares = batch.constants(amounts.flat().map((amount) => amount / fixings));
  const certainShares = offsets.map((row) => sum(row) / fixings);
  const powerConstants = batch.constants(powers);
  const isLognormal = certain.every((row) => row.every((part, i) => part === 0 || powers[i] === 0));
  const logLevels = random.map((row) => dot(powers, row.map(Math.log)));

  const geometricInto = (fixing: number, logReturns: Columns): void => {
    if (isLognormal) {
      batch.combine(now, logLevels[fixing], logReturns, powerConstants);
      return batch.exp(now, now);
    }
    // The kernel has no logarithm. A price at or below zero makes the basket zero.
    const product = batch.view(now).fill(1);
    growths.forEach((column, i) =>
      batch
        .view(column)
        .forEach(
          (growth, path) =>
            (product[path] *= Math.max(certain[fixing][i] + random[fixing][i] * growth, 0) ** powers[i]),
        ),
    );
  };
  const side = name === "worst" ? -1 : 1;
  const extremeInto = (fixing: number): void => {
    batch.fill(now, -Infinity);
    growths.forEach((growth, i) => {
      batch.affine(holding, growth, amounts[fixing][i], offsets[fixing][i]);
      batch.keepLarger(now, holding, side);
    });
  };

  return {
    basket,
    underlying: name === "basket" ? basket : other,
    observe(fixing, logReturns) {
      for (let i = 0; i < size; i++) batch.exp(growths[i], logReturns[i]);
      batch.combine(fixing === 0 ? basket : now, certainShares[fixing], growths, shares, fixing * size);
      if (fixing > 0) batch.addScaled(basket, now, 1);
      if (name === "basket") return;
      if (name === "geometric") geometricInto(fixing, logReturns);
      else extremeInto(fixing);
      if (fixing === 0) batch.fill(other, 0);
      batch.addScaled(other, now, side / fixings);
    },
  };
}
