// One worksheet's cells. Edits go straight into its XML, and leave all else there alone.
import type { Element } from "@xmldom/xmldom";
import { localAddress, parseArea, type Place, type Rectangle } from "../../taskpane/workbook/area";
import { SHEET_SIZE, shifted } from "../formula/tokens";
import { ErrorValue, isError, type Scalar } from "../formula/values";
import type { Package } from "./package";
import { add, attribute, child, children, ensure, escapeText, remove, setAttributes, unescapeText } from "./xml";
import { damaged } from "./zip";

export interface StoredFormula {
  /** With stored function names, and no "=". */
  readonly text: string;
  /** A `spill` takes the size of its result; an `array` and a what-if `table` keep theirs. */
  readonly kind: "plain" | "spill" | "array" | "table";
  extent: Rectangle;
}

export interface Cell extends Place {
  readonly element: Element;
  value: Scalar;
  formula?: StoredFormula;
}

export const keyOf = ({ row, column }: Place): number => row * SHEET_SIZE.columns + column;
export const oneCell = ({ row, column }: Place): Rectangle => ({ row, column, rows: 1, columns: 1 });

export function* placesIn({ row, column, rows, columns }: Rectangle): Generator<Place> {
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) yield { row: row + i, column: column + j };
}

/** The text of a string item, without its phonetic hints. */
export const richText = (item: Element | undefined): string =>
  unescapeText([item, ...children(item, "r")].map((run) => child(run, "t")?.textContent ?? "").join(""));

const EXCEL_EPOCH = Date.UTC(1899, 11, 30);

export class Sheet {
  readonly cells = new Map<number, Cell>();
  /** How many rows and columns are in use. */
  readonly size = { rows: 0, columns: 0 };
  private readonly rowElements = new Map<number, Element>();
  private readonly sharing = new Map<string, Cell[]>();

  constructor(
    readonly name: string,
    private readonly parts: Package,
    private readonly path: string,
    private readonly strings: readonly string[],
  ) {
    let row = -1;
    for (const rowElement of children(child(this.root, "sheetData"), "row")) {
      row = Number(attribute(rowElement, "r") ?? row + 2) - 1;
      this.rowElements.set(row, rowElement);
      let column = -1;
      for (const element of children(rowElement, "c")) {
        const address = attribute(element, "r");
        column = address ? this.rectangleAt(address).column : column + 1;
        // Positions may be implied by order, which a later insertion would upset.
        if (!address) setAttributes(element, { r: localAddress(oneCell({ row, column })) });
        this.readFormula(this.register({ row, column, element, value: this.valueOf(element) }));
      }
      setAttributes(rowElement, { r: row + 1 });
    }
    this.sharing.forEach((cells) => this.expandShared(cells));
  }

  get root(): Element {
    return this.parts.read(this.path);
  }

  at(place: Place): Cell | undefined {
    return this.cells.get(keyOf(place));
  }

  edit(): Element {
    return this.parts.edit(this.path);
  }

  /** For a formula's cell, this is its cached value. */
  setValue(place: Place, value: Scalar): void {
    const cell = this.editCell(place);
    const { element } = cell;
    cell.value = value;
    [...children(element, "v"), ...children(element, "is")].forEach(remove);
    const isInline = typeof value === "string" && !cell.formula;
    const type = isInline
      ? "inlineStr"
      : isError(value)
        ? "e"
        : { string: "str", boolean: "b" }[typeof value as string];
    setAttributes(element, { t: type, vm: undefined });
    if (value === null) return;
    const holder = add(element, isInline ? "is" : "v", {}, child(element, "extLst"));
    const text = isError(value) ? value.code : typeof value === "string" ? escapeText(value) : String(Number(value));
    (isInline ? add(holder, "t", { "xml:space": "preserve" }) : holder).textContent = text;
  }

  /** Undefined leaves the cell's value as a constant. `metadata` is the index that marks a formula as one that spills. */
  setFormula(place: Place, text: string | undefined, metadata?: number): void {
    const cell = this.editCell(place);
    this.unshare(attribute(child(cell.element, "f"), "si"));
    remove(child(cell.element, "f"));
    setAttributes(cell.element, { cm: text === undefined ? undefined : metadata });
    cell.formula = text === undefined ? undefined : { text, kind: "spill", extent: oneCell(place) };
    if (text !== undefined)
      add(cell.element, "f", { t: "array", ref: localAddress(oneCell(place)) }, children(cell.element)[0]).textContent =
        escapeText(text);
    this.setValue(place, cell.value);
  }

  setExtent(cell: Cell, extent: Rectangle): void {
    this.edit();
    (cell.formula as StoredFormula).extent = extent;
    setAttributes(child(cell.element, "f") as Element, { ref: localAddress(extent) });
  }

  setStyle(place: Place, index: number): void {
    setAttributes(this.editCell(place).element, { s: index || undefined });
  }

  mergedAreas(): Rectangle[] {
    return children(child(this.root, "mergeCells")).map((merge) => this.rectangleAt(attribute(merge, "ref")));
  }

  private rectangleAt(address = ""): Rectangle {
    const area = parseArea(address, this.name);
    if (!area) throw damaged(`the sheet "${this.name}" has a cell at "${address.slice(0, 20)}"`);
    return { row: area.row, column: area.column, rows: area.rows, columns: area.columns };
  }

  private register(cell: Cell): Cell {
    if (!(cell.row >= 0 && cell.row < SHEET_SIZE.rows && cell.column < SHEET_SIZE.columns))
      throw damaged(`the sheet "${this.name}" has a cell beyond its edge`);
    this.cells.set(keyOf(cell), cell);
    this.size.rows = Math.max(this.size.rows, cell.row + 1);
    this.size.columns = Math.max(this.size.columns, cell.column + 1);
    return cell;
  }

  private valueOf(element: Element): Scalar {
    const [type, stored] = [attribute(element, "t"), child(element, "v")?.textContent];
    if (type === "inlineStr") return richText(child(element, "is"));
    if (type === "str") return unescapeText(stored ?? "");
    if (!stored) return null;
    if (type === "e") return new ErrorValue(stored);
    if (type === "b") return stored === "1" || stored === "true";
    const days = (): number => (Date.parse(stored.replace(/T[\d:.]+$/, "$&Z")) - EXCEL_EPOCH) / 86_400_000;
    const value = type === "s" ? this.strings[Number(stored)] : type === "d" ? days() : Number(stored);
    if (typeof value === "string" || Number.isFinite(value)) return value;
    throw damaged(`the cell ${attribute(element, "r")} of "${this.name}" holds no valid value`);
  }

  private readFormula(cell: Cell): void {
    const f = child(cell.element, "f");
    if (!f) return;
    const type = attribute(f, "t");
    const kind =
      type === "dataTable" ? "table" : type !== "array" ? "plain" : attribute(cell.element, "cm") ? "spill" : "array";
    const extent =
      kind === "plain" ? oneCell(cell) : this.rectangleAt(attribute(f, "ref") ?? attribute(cell.element, "r"));
    cell.formula = { text: unescapeText(f.textContent ?? ""), kind, extent };
    const group = type === "shared" ? attribute(f, "si") : undefined;
    if (group !== undefined) (this.sharing.get(group) ?? this.sharing.set(group, []).get(group))?.push(cell);
  }

  private expandShared(cells: readonly Cell[]): void {
    const first = cells.find(({ formula }) => formula?.text);
    if (!first?.formula) throw damaged(`a shared formula on "${this.name}" has no text`);
    const { text } = first.formula;
    for (const cell of cells.filter(({ formula }) => !formula?.text)) {
      const by = { row: cell.row - first.row, column: cell.column - first.column };
      cell.formula = { text: shifted(text, by), kind: "plain", extent: oneCell(cell) };
    }
  }

  /** Gives each cell of a group its own text, before one of them changes. */
  private unshare(group = ""): void {
    for (const { element, formula } of this.sharing.get(group) ?? [])
      setAttributes(child(element, "f") as Element, { t: undefined, si: undefined, ref: undefined }).textContent =
        escapeText(formula?.text ?? "");
    this.sharing.delete(group);
  }

  private editCell({ row, column }: Place): Cell {
    const root = this.edit();
    const existing = this.at({ row, column });
    if (existing) return existing;
    const rowElement = this.rowElements.get(row) ?? this.addRow(row);
    const later =
      column >= this.size.columns
        ? undefined
        : children(rowElement).find(
            (other) => other.localName !== "c" || this.rectangleAt(attribute(other, "r")).column > column,
          );
    const element = add(rowElement, "c", { r: localAddress(oneCell({ row, column })) }, later);
    const cell = this.register({ row, column, element, value: null });
    setAttributes(rowElement, { spans: undefined });
    const dimension = child(root, "dimension");
    if (dimension) setAttributes(dimension, { ref: localAddress({ row: 0, column: 0, ...this.size }) });
    return cell;
  }

  private addRow(row: number): Element {
    const data = ensure(this.root, "sheetData", ["sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols"]);
    let later: Element | undefined;
    for (let node = data.lastChild; node; node = node.previousSibling) {
      if (node.nodeType !== node.ELEMENT_NODE) continue;
      if (Number(attribute(node as Element, "r")) <= row) break;
      later = node as Element;
    }
    const element = add(data, "row", { r: row + 1 }, later);
    this.rowElements.set(row, element);
    return element;
  }
}
