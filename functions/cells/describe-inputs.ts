import { zeroRate } from "../../src/market/rate-curve";
import { readAssetTable } from "./asset-table";
import { marketOf, type MarketRanges } from "./market";
import { aVol } from "./numbers";
import { isEmpty } from "./range";
import { readRateCurve } from "./scalars";
import type { Spill } from "./spill";
import type { Column } from "./table";

const MARKET_FIELDS = ["Name", "Spot", "Forward", "Weight", "Yield"];

const standardTitle = ({ field, number, time }: Column): string =>
  `${field}${number ?? ""}${time === undefined ? "" : ` ${Number(time.toPrecision(10))}Y`}`;

/** Three blocks: the assets, the correlation matrix, and the terms with the ignored columns. */
export function describeInputs(ranges: MarketRanges): Spill {
  const table = readAssetTable(ranges.assets);
  const modelColumns = table.columns.filter(({ field }) => !MARKET_FIELDS.includes(field));
  const { assets, correlation, expiry, discount } = marketOf(table, ranges, () => (row) => ({
    yield: table.optional(table.find("Yield"), row) ?? 0,
    parameters: modelColumns.map((column) =>
      isEmpty(column.cells[row]) ? "" : table.number(column, row, column.field === "Vol" ? aVol : undefined),
    ),
  }));
  const names = assets.map(({ name }) => name);
  return [
    [...MARKET_FIELDS, ...modelColumns.map(standardTitle)],
    ...assets.map((asset) => [asset.name, asset.spot, asset.forward, asset.weight, asset.yield, ...asset.parameters]),
    [],
    ["Correlation", ...names],
    ...correlation.map((row, i) => [names[i], ...row]),
    [],
    ["Expiry", expiry],
    ["Rate", zeroRate(readRateCurve(ranges.rate), expiry)],
    ["Discount factor", discount],
    ["Ignored columns", table.ignored.join(", ") || "none"],
  ];
}
