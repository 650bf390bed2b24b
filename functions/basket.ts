import { describeInputs } from "./cells/describe-inputs";

/**
 * The inputs as they were understood, and the columns that were ignored.
 * @customfunction BASKET.INPUTS BASKET.INPUTS
 * @param assets Table with headings, one row per asset, for any model.
 * @param correlation One number for every pair, or a matrix.
 * @param expiry Years, or a tenor such as 6M.
 * @param rate Continuously compounded rate, or a table Expiry, Rate.
 */
export function basketInputs(
  assets: unknown[][],
  correlation: unknown[][],
  expiry: unknown[][],
  rate: unknown[][],
): unknown[][] {
  return describeInputs({ assets, correlation, expiry, rate });
}
