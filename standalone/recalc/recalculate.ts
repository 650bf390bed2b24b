// Brings a workbook's cached values up to date.
import { PricingError } from "../../src/errors";
import { fullAddress, rectangleOf, type Rectangle } from "../../taskpane/workbook/area";
import { isError, type Scalar, type Value } from "../formula/values";
import { oneCell, placesIn } from "../xlsx/sheet";
import type { WorkbookFile } from "../xlsx/workbook-file";
import { Calculation, type Outcome } from "./calculation";
import { formulaCellsOf, type FormulaCell } from "./formula-cells";

export interface Change {
  readonly address: string;
  readonly before: Scalar;
  readonly after: Scalar;
}

export interface Report {
  readonly formulas: readonly FormulaCell[];
  /** These keep their cached values. */
  readonly skipped: readonly { formula: FormulaCell; reason: string }[];
  readonly changes: readonly Change[];
}

const MOST_PASSES = 20;

export function isSameValue(one: Scalar, other: Scalar, tolerance = 0): boolean {
  if (typeof one === "number" && typeof other === "number")
    return Math.abs(one - other) <= tolerance * Math.max(Math.abs(one), Math.abs(other), 1e-3);
  return isError(one) && isError(other) ? one.code === other.code : (one ?? "") === (other ?? "");
}

/** A spill that grows changes what other formulas read, so the pass is repeated. Results that are unchanged come from the cache. */
async function settle(
  formulas: readonly FormulaCell[],
  onProgress: (done: number) => void,
): Promise<ReadonlyMap<FormulaCell, Outcome>> {
  const grown = new Map<FormulaCell, Rectangle>();
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const calculation = new Calculation(formulas, grown);
    await calculation.run(onProgress);
    if (calculation.grown.size === 0) return calculation.outcomes;
    // In the workbook's order, so that which of two colliding spills wins does not depend on timing.
    for (const formula of formulas) {
      const extent = calculation.grown.get(formula);
      if (extent) grown.set(formula, extent);
    }
  }
  throw new PricingError(
    `The workbook's spills still change size after ${MOST_PASSES} passes. Recalculate it in Excel.`,
  );
}

function store({ sheet, cell, formula }: FormulaCell, value: Value): Change[] {
  const [old, extent] = [formula.extent, rectangleOf(cell, value)];
  const changes: Change[] = [];
  for (const place of [...placesIn(extent), ...placesIn(old)]) {
    const before = sheet.at(place)?.value ?? null;
    const after = value[place.row - cell.row]?.[place.column - cell.column] ?? null;
    if (isSameValue(before, after) && (before === null) === (after === null)) continue;
    sheet.setValue(place, after);
    changes.push({ address: fullAddress({ ...oneCell(place), sheet: sheet.name }), before, after });
  }
  if (old.rows !== extent.rows || old.columns !== extent.columns) sheet.setExtent(cell, extent);
  return changes;
}

export async function recalculate(
  file: WorkbookFile,
  onProgress?: (done: number, total: number) => void,
): Promise<Report> {
  if (file.keepsPrecisionAsShown)
    throw new PricingError(
      'The workbook uses "precision as displayed", which is not supported. Recalculate it in Excel.',
    );
  const formulas = formulaCellsOf(file);
  const outcomes = await settle(formulas, (done) => onProgress?.(done, formulas.length));
  onProgress?.(formulas.length, formulas.length);
  const skipped: Report["skipped"][number][] = [];
  const changes = formulas.flatMap((formula) => {
    const outcome = outcomes.get(formula) as Outcome;
    if ("value" in outcome) return store(formula, outcome.value);
    skipped.push({ formula, reason: outcome.reason });
    return [];
  });
  return { formulas, skipped, changes };
}
