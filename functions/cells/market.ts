import { PricingError } from "../../src/errors";
import type { Asset, Market } from "../../src/market/market";
import { zeroRate } from "../../src/market/rate-curve";
import { readAssetTable } from "./asset-table";
import { readCorrelation } from "./correlation";
import { aRate, positive } from "./numbers";
import { isEmpty, quote, type Range } from "./range";
import { readExpiry, readRateCurve } from "./scalars";
import type { Table } from "./table";

/** Looks a model's columns up once, and then reads them row by row. It never touches another model's. */
export type ColumnReader<Parameters> = (table: Table) => (row: number) => Parameters;

export interface MarketRanges {
  readonly assets: Range;
  readonly correlation: Range;
  readonly expiry: Range;
  readonly rate: Range;
  /** Weights then default to +1 for the first asset and −1 for the others. */
  readonly isSpread?: boolean;
}

function readWeights(table: Table, isSpread: boolean): number[] {
  const column = table.find("Weight");
  const weights = table.names.map((_, row) => (column ? table.number(column, row) : isSpread && row > 0 ? -1 : 1));
  if (weights.every((weight) => weight === 0)) {
    throw new PricingError("assets: every Weight is 0 or blank. Enter the weights, or leave the column out.");
  }
  if (isSpread && !(weights.some((weight) => weight > 0) && weights.some((weight) => weight < 0))) {
    throw new PricingError(
      "assets: a spread needs a long and a short asset. Give the short ones a negative Weight, or leave that column out for +1, −1, …",
    );
  }
  return weights;
}

function refuseUnpricedFeatures(table: Table): void {
  const column = table.columns.find(
    ({ time, cells }) => time !== undefined && cells.some((cell) => cell !== 0 && !isEmpty(cell)),
  );
  if (!column) return;
  const [feature, fix] =
    column.field === "Div"
      ? ["cash dividends", "Forward or Yield"]
      : ["a vol term structure", "one Vol, to the expiry,"];
  throw new PricingError(
    `assets: this function cannot price ${feature} (${quote(column.title)}). Give ${fix} instead.`,
  );
}

export function marketOf<P>(table: Table, ranges: MarketRanges, columns: ColumnReader<P>): Market<Asset & P> {
  const expiry = readExpiry(ranges.expiry);
  const curve = readRateCurve(ranges.rate);
  const rate = zeroRate(curve, expiry);
  const [spots, forwards, yields] = [table.find("Spot"), table.find("Forward"), table.find("Yield")];
  const prices = spots ?? forwards ?? table.require("Spot", "Add a column headed Spot or Forward");
  refuseUnpricedFeatures(table);
  const parametersOf = columns(table);
  const assets = readWeights(table, ranges.isSpread ?? false).map((weight, row) => {
    const growth = Math.exp((rate - (table.optional(yields, row, aRate) ?? 0)) * expiry);
    const forward = table.optional(forwards, row, positive) ?? table.number(prices, row, positive) * growth;
    const spot = table.optional(spots, row, positive) ?? forward / growth;
    return { name: table.names[row] || `Asset ${row + 1}`, spot, forward, weight, ...parametersOf(row) };
  });
  const correlation = readCorrelation(ranges.correlation, table.names);
  return { assets, correlation, expiry, discount: Math.exp(-rate * expiry) };
}

export function readMarket<P>(ranges: MarketRanges, columns: ColumnReader<P>): Market<Asset & P> {
  return marketOf(readAssetTable(ranges.assets), ranges, columns);
}
