// One pass over a workbook's formulas, each after those that it reads. It changes nothing in the workbook.
import { messageOf } from "../../functions/catalog";
import { isSingle } from "../../functions/cells/range";
import { tabulate } from "../../src/numerics/vectors";
import { overlap, rectangleOf, type Place, type Rectangle } from "../../taskpane/workbook/area";
import { evaluate } from "../formula/evaluate";
import { notAvailable } from "../formula/lookups";
import { SHEET_SIZE, type Reference } from "../formula/tokens";
import { CannotEvaluate, ErrorValue, MOST_CELLS_IN_A_VALUE, type Scalar, type Value } from "../formula/values";
import { keyOf, placesIn, type Sheet } from "../xlsx/sheet";
import type { FormulaCell } from "./formula-cells";

/** A formula's result, or why it has none and which formula is at the root of that. */
export type Outcome = { readonly value: Value } | { readonly reason: string; readonly root: FormulaCell };

/** Formulas under way at once: enough to keep the workers busy. */
const CONCURRENCY = 64;

/** The formula that fills each cell. */
class Owners {
  private readonly sheets = new Map<Sheet, Map<number, FormulaCell>>();
  private readonly sizes = new Map<Sheet, { rows: number; columns: number }>();

  at(sheet: Sheet, place: Place): FormulaCell | undefined {
    return this.sheets.get(sheet)?.get(keyOf(place));
  }

  /** A cell goes to the first that claims it. */
  claim(owner: FormulaCell, extent: Rectangle): void {
    const { sheet } = owner;
    const cells = this.sheets.get(sheet) ?? new Map<number, FormulaCell>();
    this.sheets.set(sheet, cells);
    for (const place of placesIn(extent)) if (!cells.has(keyOf(place))) cells.set(keyOf(place), owner);
    const { rows, columns } = this.sizeOf(sheet);
    this.sizes.set(sheet, {
      rows: Math.max(rows, extent.row + extent.rows),
      columns: Math.max(columns, extent.column + extent.columns),
    });
  }

  /** The part of a range that lies within what the sheet uses. */
  clip(sheet: Sheet, { row, column, rows, columns }: Rectangle): Rectangle {
    const size = this.sizeOf(sheet);
    return {
      row,
      column,
      rows: Math.max(Math.min(rows, size.rows - row), 1),
      columns: Math.max(Math.min(columns, size.columns - column), 1),
    };
  }

  private sizeOf(sheet: Sheet): { rows: number; columns: number } {
    return this.sizes.get(sheet) ?? sheet.size;
  }
}

const isTooLarge = ({ rows, columns }: Rectangle): boolean => rows * columns > MOST_CELLS_IN_A_VALUE;

export class Calculation {
  readonly outcomes = new Map<FormulaCell, Outcome>();
  /** Spills that reach cells which this pass did not know to be theirs. They call for another pass. */
  readonly grown = new Map<FormulaCell, Rectangle>();
  private readonly owners = new Owners();

  constructor(
    private readonly formulas: readonly FormulaCell[],
    knownToGrow: ReadonlyMap<FormulaCell, Rectangle>,
  ) {
    for (const formula of formulas) this.owners.claim(formula, formula.formula.extent);
    for (const [formula, extent] of knownToGrow) this.owners.claim(formula, extent);
  }

  async run(onProgress: (done: number) => void): Promise<void> {
    const sources = new Map(this.formulas.map((formula) => [formula, this.sourcesOf(formula)]));
    const readers = new Map(this.formulas.map((formula) => [formula, [] as FormulaCell[]]));
    for (const [formula, own] of sources) for (const source of own) readers.get(source)?.push(formula);
    const waits = new Map([...sources].map(([formula, own]) => [formula, own.length]));
    const ready = this.formulas.filter((formula) => waits.get(formula) === 0);
    let [next, running] = [0, 0];
    await new Promise<void>((resolve) => {
      const finish = (formula: FormulaCell, outcome: Outcome): void => {
        this.outcomes.set(formula, outcome);
        onProgress(this.outcomes.size);
        for (const reader of readers.get(formula) ?? [])
          if (waits.set(reader, Number(waits.get(reader)) - 1).get(reader) === 0) ready.push(reader);
        running--;
        startMore();
      };
      const startMore = (): void => {
        for (; running < CONCURRENCY && next < ready.length; running++) {
          const formula = ready[next++];
          void this.outcomeOf(formula, sources.get(formula) ?? []).then((outcome) => finish(formula, outcome));
        }
        if (running === 0) resolve();
      };
      startMore();
    });
    for (const formula of this.formulas.filter((candidate) => !this.outcomes.has(candidate)))
      this.outcomes.set(formula, { reason: "It is part of a circular reference, or depends on one.", root: formula });
  }

  private sourcesOf({ reads }: FormulaCell): FormulaCell[] {
    const sources = new Set<FormulaCell | undefined>();
    for (const { sheet, reference } of reads) {
      const used = this.owners.clip(sheet, reference);
      if (!isTooLarge(used)) for (const place of placesIn(used)) sources.add(this.owners.at(sheet, place));
    }
    return [...sources].filter((source) => source !== undefined);
  }

  private async outcomeOf(formula: FormulaCell, sources: readonly FormulaCell[]): Promise<Outcome> {
    const { expression, definition, reads } = formula;
    if (typeof expression === "string") return { reason: expression, root: formula };
    for (const source of sources) {
      const outcome = this.outcomes.get(source) as Outcome;
      if ("root" in outcome) return { reason: `It depends on ${outcome.root.address}.`, root: outcome.root };
    }
    const read = (reference: Reference, isSpill: boolean): Value =>
      this.read(
        (reads.find((entry) => entry.reference === reference) as FormulaCell["reads"][number]).sheet,
        reference,
        isSpill,
      );
    try {
      const value = await evaluate(expression, { read, definition, intersects: formula.formula.kind === "plain" });
      return {
        value: this.fitted(
          formula,
          value.map((row) => row.map((cell) => cell ?? 0)),
        ),
      };
    } catch (error) {
      return { reason: messageOf(error), root: formula };
    }
  }

  private resultOf(owner: FormulaCell): Value {
    return (this.outcomes.get(owner) as { value: Value }).value;
  }

  private valueAt(sheet: Sheet, place: Place): Scalar {
    const owner = this.owners.at(sheet, place);
    if (!owner) return sheet.at(place)?.value ?? null;
    return this.resultOf(owner)[place.row - owner.cell.row]?.[place.column - owner.cell.column] ?? null;
  }

  private read(sheet: Sheet, reference: Reference, isSpill: boolean): Value {
    if (isSpill) {
      const owner = this.owners.at(sheet, reference);
      const isAnchor = owner?.formula.kind === "spill" && keyOf(owner.cell) === keyOf(reference);
      return isAnchor ? this.resultOf(owner) : [[new ErrorValue("#REF!", "A # follows a cell that does not spill.")]];
    }
    const range = reference.isWholeLines ? this.owners.clip(sheet, reference) : reference;
    if (isTooLarge(range)) throw new CannotEvaluate("It reads a range of more than two million cells.");
    return tabulate(range.rows, (i) =>
      tabulate(range.columns, (j) => this.valueAt(sheet, { row: range.row + i, column: range.column + j })),
    );
  }

  /** The result as it lands on the sheet. */
  private fitted(owner: FormulaCell, value: Value): Value {
    const { sheet, cell, formula, callsAddIn, expression } = owner;
    if (formula.kind === "plain") {
      if (
        isSingle(value) ||
        (callsAddIn && typeof expression !== "string" && expression.kind === "call" && expression.name.includes("."))
      )
        return [[value[0][0]]];
      throw new CannotEvaluate("The formula relies on implicit intersection (@), which is not supported.");
    }
    if (formula.kind === "array") {
      const at = (i: number, j: number): Scalar =>
        value[value.length > 1 ? i : 0]?.[value[0].length > 1 ? j : 0] ?? notAvailable();
      return tabulate(formula.extent.rows, (i) => tabulate(formula.extent.columns, (j) => at(i, j)));
    }
    const extent = rectangleOf(cell, value);
    const unclaimed = isSingle(value)
      ? []
      : [...placesIn(extent)].filter((place) => this.owners.at(sheet, place) !== owner);
    if (unclaimed.length === 0) return value;
    if (this.isBlocked(owner, extent, unclaimed))
      throw new CannotEvaluate("Its result would spill over cells that are in use.");
    this.grown.set(owner, extent);
    return value;
  }

  private isBlocked({ sheet }: FormulaCell, extent: Rectangle, unclaimed: readonly Place[]): boolean {
    const onSheet = (rectangle: Rectangle): Rectangle & { sheet: string } => ({ ...rectangle, sheet: sheet.name });
    return (
      extent.row + extent.rows > SHEET_SIZE.rows ||
      extent.column + extent.columns > SHEET_SIZE.columns ||
      unclaimed.some((place) => this.owners.at(sheet, place) || (sheet.at(place)?.value ?? null) !== null) ||
      sheet.mergedAreas().some((merged) => overlap(onSheet(merged), onSheet(extent)))
    );
  }
}
