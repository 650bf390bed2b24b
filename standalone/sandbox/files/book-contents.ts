// What the grid can show of a workbook, and how that is read from a file.
import { tabulate } from "../../../src/numerics/vectors";
import { sheetPrefix, type Place } from "../../../taskpane/workbook/area";
import type { CellStyle, Content } from "../../../taskpane/workbook/workbook";
import { toTypedFormula } from "../../formula/stored-names";
import { referenceOf, rewritten } from "../../formula/tokens";
import { isError } from "../../formula/values";
import { readSettings } from "../../xlsx/add-in-parts";
import { keyOf, placesIn, type Cell, type Sheet } from "../../xlsx/sheet";
import { PIXELS_PER_CHARACTER, type DefinedName, type WorkbookFile } from "../../xlsx/workbook-file";
import { attribute, child, children } from "../../xlsx/xml";

export interface ShownCell extends Place {
  readonly content: Content;
  readonly style: CellStyle;
}

export interface SheetContents {
  readonly name: string;
  readonly columnWidths: readonly number[];
  /** Spilled cells have no content. */
  readonly cells: readonly ShownCell[];
}

export interface BookContents {
  readonly sheets: readonly SheetContents[];
  /** With their formulas as typed, less the "=". */
  readonly names: readonly DefinedName[];
  readonly settings: ReadonlyMap<string, unknown>;
}

const DEEPEST_SPILLS = 8;
const USUAL_WIDTH = 88;

/** The grid cannot read A1#, so the formula that spills from A1 stands in for it. */
function forGrid(file: WorkbookFile, stored: string, home: Sheet | undefined, depth = 0): string {
  return rewritten(toTypedFormula(stored), ({ text, isReference }) => {
    if (!isReference) return text;
    const reference = referenceOf(text);
    if (!text.endsWith("#")) return depth > 0 && home && !reference.sheet ? sheetPrefix(home.name) + text : text;
    const sheet = reference.sheet === undefined ? home : file.sheetNamed(reference.sheet);
    const formula = sheet?.at(reference)?.formula;
    return formula && depth < DEEPEST_SPILLS ? `(${forGrid(file, formula.text, sheet, depth + 1)})` : "#REF!";
  });
}

function widthsOf(sheet: Sheet): number[] {
  const spans = children(child(sheet.root, "cols")).map((span) =>
    ["min", "max", "width"].map((name) => Number(attribute(span, name))),
  );
  return tabulate(sheet.size.columns, (column) => {
    const width = spans.find(([first, last]) => first <= column + 1 && column < last)?.[2];
    return width ? Math.round(width * PIXELS_PER_CHARACTER) : USUAL_WIDTH;
  });
}

export function contentsOf(file: WorkbookFile): BookContents {
  const styles = file.styles.readAll();
  const sheets = file.sheets.map((sheet) => {
    const cells = [...sheet.cells.values()];
    const spilled = new Set(
      cells.flatMap(({ formula }) =>
        formula && formula.kind !== "table" ? [...placesIn(formula.extent)].map(keyOf) : [],
      ),
    );
    const contentOf = (cell: Cell): Content => {
      const { formula, value } = cell;
      if (formula && formula.kind !== "table") return { formula: `=${forGrid(file, formula.text, sheet)}` };
      return spilled.has(keyOf(cell)) ? null : isError(value) ? { formula: `=${value.code}` } : value;
    };
    return {
      name: sheet.name,
      columnWidths: widthsOf(sheet),
      cells: cells.map((cell) => ({
        row: cell.row,
        column: cell.column,
        content: contentOf(cell),
        style: styles[Number(attribute(cell.element, "s") ?? 0)] ?? {},
      })),
    };
  });
  const names = file.definedNames().filter(({ name }) => !name.startsWith("_xl"));
  return {
    sheets,
    names: names.map((entry) => ({ ...entry, text: forGrid(file, entry.text, undefined) })),
    settings: readSettings(file.parts),
  };
}
