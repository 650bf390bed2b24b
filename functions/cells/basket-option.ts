// The arguments that every option on several assets shares.
import type { Asset, Market } from "../../src/market/market";
import type { OptionStrip } from "../../src/market/option";
import { readStrikes, type Grid } from "./grid";
import { readMarket, type ColumnReader, type MarketRanges } from "./market";
import { numberBetween } from "./options";
import type { Range } from "./range";
import { readOptionType } from "./scalars";

export interface BasketOptionRanges extends MarketRanges {
  readonly strike: Range;
  readonly type: Range;
  readonly options: Range;
}

export interface BasketOption<P> {
  readonly market: Market<Asset & P>;
  readonly strip: OptionStrip;
  readonly grid: Grid;
}

/** A share of gross notional. */
export const TOLERANCE_OPTION = { tolerance: numberBetween(1e-12, 0.1) };

export function readBasketOption<P>(ranges: BasketOptionRanges, columns: ColumnReader<P>): BasketOption<P> {
  const market = readMarket(ranges, columns);
  const grid = readStrikes(ranges.strike);
  return { market, grid, strip: { strikes: grid.values[0], type: readOptionType(ranges.type) } };
}
