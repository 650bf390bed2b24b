import type { Content, Contents } from "../workbook/workbook";
import { labelOf, type FittedSmile } from "./calibration-run";

/** An assets table for each expiry, one under another. `valuesOf` gives a fit's cells after its name. */
function stacked(fits: readonly FittedSmile[], valuesOf: (fit: FittedSmile) => Content[]): Contents {
  const nameCell = (text: string): string[] => (fits[0].name ? [text] : []);
  const headings = [...nameCell("Name"), ...Object.keys(fits[0].record)];
  const expiries = [...new Set(fits.map(({ smile }) => smile.expiry))];
  const rows = expiries.flatMap((expiry, k): Content[][] => [
    ...(k > 0 ? [[]] : []),
    ...(expiries.length > 1 ? [[`Fits at ${labelOf("", expiry)}`]] : []),
    headings,
    ...fits.filter(({ smile }) => smile.expiry === expiry).map((fit) => [...nameCell(fit.name), ...valuesOf(fit)]),
  ]);
  return rows.map((row) => headings.map((_, column) => row[column] ?? null));
}

export const frozenBlocks = (fits: readonly FittedSmile[]): Contents =>
  stacked(fits, ({ record }) => Object.values(record));

export const liveBlocks = (fits: readonly FittedSmile[]): Contents => stacked(fits, ({ formula }) => [formula]);
