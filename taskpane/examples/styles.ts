// A desk's conventions: inputs in blue, results in bold on green.
import { isFormula, type Block, type CellStyle, type Contents } from "../workbook/workbook";
import type { Place } from "../workbook/area";

export const STYLES = {
  title: { bold: true, size: 14, color: "#0c5f32" },
  section: { bold: true, color: "#ffffff", fill: "#107c41" },
  note: { color: "#616161" },
  label: { bold: true, color: "#242424" },
  heading: { bold: true, color: "#242424", fill: "#f0f0f0", align: "right" },
  input: { color: "#0f548c", align: "right" },
  result: { bold: true, color: "#242424", fill: "#e7f5ec", align: "right" },
} as const satisfies Record<string, CellStyle>;

/** An input range, with its first row set off when that row is headings. */
export function inputBlocks(place: Place, cells: Contents): Block[] {
  const hasHeadings =
    cells.length > 1 && cells[0].length > 1 && cells[0].every((cell) => typeof cell !== "number" && !isFormula(cell));
  if (!hasHeadings) return [{ ...place, cells, style: STYLES.input }];
  return [
    { ...place, cells: [cells[0]], style: STYLES.heading },
    { ...place, row: place.row + 1, cells: cells.slice(1), style: STYLES.input },
  ];
}
