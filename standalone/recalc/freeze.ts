import { detachAddIn } from "../xlsx/add-in-parts";
import type { WorkbookFile } from "../xlsx/workbook-file";
import { callsAddIn, type FormulaCell } from "./formula-cells";

/** Turns into values every formula that needs the add-in, or a spill of one that does. Excel's own formulas stay live. */
export function freezeAddInFormulas(file: WorkbookFile, formulas: readonly FormulaCell[]): void {
  const names = file.definedNames().filter(({ text }) => callsAddIn(text));
  // What could not be parsed might need either.
  const mayNeedAddIn = ({ formula: { text } }: FormulaCell): boolean =>
    /ANCHORARRAY/i.test(text) || names.some(({ name }) => text.toLowerCase().includes(name.toLowerCase()));
  const readsFrozenSpill = ({ reads }: FormulaCell): boolean =>
    reads.some(({ sheet, reference, isSpill }) => isSpill && !sheet.at(reference)?.formula);
  let doomed = formulas.filter(
    (entry) => entry.callsAddIn || (typeof entry.expression === "string" && mayNeedAddIn(entry)),
  );
  for (; doomed.length > 0; doomed = formulas.filter((entry) => entry.cell.formula && readsFrozenSpill(entry))) {
    file.dropCalculationOrder();
    for (const { sheet, cell } of doomed) sheet.setFormula(cell, undefined);
  }
  for (const name of names) file.defineName(name, undefined);
  detachAddIn(file.parts);
}
