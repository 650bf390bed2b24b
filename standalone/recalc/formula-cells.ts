// A workbook's formulas, parsed, with their names resolved and the ranges that they read.
import { CATALOG, messageOf } from "../../functions/catalog";
import { fullAddress } from "../../taskpane/workbook/area";
import { parseFormula, type Expression, type Name } from "../formula/parse";
import { typedNameOf } from "../formula/stored-names";
import { splitSheet, tokensOf, type Reference } from "../formula/tokens";
import { CannotEvaluate } from "../formula/values";
import { oneCell, type Cell, type Sheet, type StoredFormula } from "../xlsx/sheet";
import { isSameName, type DefinedName, type WorkbookFile } from "../xlsx/workbook-file";

export interface FormulaCell {
  readonly sheet: Sheet;
  readonly cell: Cell;
  readonly formula: StoredFormula;
  readonly address: string;
  /** Text says why it cannot be evaluated. */
  readonly expression: Expression | string;
  readonly reads: readonly { sheet: Sheet; reference: Reference; isSpill: boolean }[];
  readonly callsAddIn: boolean;
  definition(name: Name): Expression;
}

const DEEPEST_NAMES = 32;

export const callsAddIn = (text: string): boolean =>
  tokensOf(text).some((token) => CATALOG.has(typedNameOf(token.text)));

function parseDefinition({ name, text }: DefinedName): Expression {
  // A relative reference in a name moves with the cell that uses it.
  const isRelative = tokensOf(text).some(
    (token) => token.isReference && /(?<![$A-Z])[A-Z]|(?<![$\d])\d/i.test(splitSheet(token.text).local),
  );
  if (isRelative) throw new CannotEvaluate(`The name ${name} holds a relative reference, which is not supported.`);
  return parseFormula(text);
}

export function formulaCellsOf(file: WorkbookFile): FormulaCell[] {
  const names = file.definedNames();
  const parsed = new Map<DefinedName, Expression>();

  function describe(sheet: Sheet, cell: Cell, formula: StoredFormula): FormulaCell {
    const reads: FormulaCell["reads"][number][] = [];
    const walked = new Set<DefinedName>();
    const lookUp = ({ name, sheet: owner = sheet.name }: Name): DefinedName => {
      const alike = names.filter((entry) => isSameName(entry.name, name));
      const found = alike.find((entry) => isSameName(entry.sheet, owner)) ?? alike.find((entry) => !entry.sheet);
      if (found) return found;
      throw new CannotEvaluate(`${name} is not a defined name.`);
    };
    const definition = (name: Name): Expression => {
      const entry = lookUp(name);
      return parsed.get(entry) ?? (parsed.set(entry, parseDefinition(entry)).get(entry) as Expression);
    };
    const walk = (expression: Expression, through: readonly DefinedName[]): void => {
      if (expression.kind === "call") for (const arg of expression.args) walk(arg, through);
      if (expression.kind === "operation") for (const side of [expression.left, expression.right]) walk(side, through);
      if (expression.kind === "reference") {
        const { reference, isSpill } = expression;
        const source = reference.sheet === undefined ? sheet : file.sheetNamed(reference.sheet);
        if (!source) throw new CannotEvaluate(`"${reference.sheet}" is not a sheet of this workbook.`);
        reads.push({ sheet: source, reference, isSpill });
      }
      if (expression.kind !== "name" || /^_xlpm\./i.test(expression.name)) return;
      const entry = lookUp(expression);
      if (through.includes(entry) || through.length > DEEPEST_NAMES)
        throw new CannotEvaluate(`The name ${entry.name} is defined by itself.`);
      if (walked.has(entry)) return;
      walked.add(entry);
      walk(definition(expression), [...through, entry]);
    };
    let expression: Expression | string;
    try {
      if (formula.kind === "table") throw new CannotEvaluate("What-if data tables are not supported.");
      expression = parseFormula(formula.text);
      walk(expression, []);
    } catch (error) {
      expression = messageOf(error);
      reads.length = 0;
    }
    const address = fullAddress({ ...oneCell(cell), sheet: sheet.name });
    return {
      sheet,
      cell,
      formula,
      address,
      expression,
      reads,
      definition,
      callsAddIn: [formula, ...walked].some(({ text }) => callsAddIn(text)),
    };
  }

  return file.sheets.flatMap((sheet) =>
    [...sheet.cells.values()].flatMap((cell) => (cell.formula ? [describe(sheet, cell, cell.formula)] : [])),
  );
}
