// Rectangles of cells, and their A1 addresses.

/** Zero-based. */
export interface Place {
  readonly row: number;
  readonly column: number;
}

export interface Rectangle extends Place {
  readonly rows: number;
  readonly columns: number;
}

export interface Area extends Rectangle {
  readonly sheet: string;
}

const CELL = String.raw`\$?([A-Z]{1,3})\$?([1-9]\d{0,6})`;
const ADDRESS = new RegExp(`^=?(?:(?:'((?:[^']|'')+)'|([^'!]+))!)?${CELL}(?::${CELL})?$`, "i");

export function columnName(column: number): string {
  return (column >= 26 ? columnName(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
}

export function columnIndex(name: string): number {
  return [...name.toUpperCase()].reduce((total, letter) => 26 * total + letter.charCodeAt(0) - 64, 0) - 1;
}

/** Undefined for text that is not an address. One without a sheet is taken to be on `defaultSheet`. */
export function parseArea(text: string, defaultSheet: string): Area | undefined {
  const match = ADDRESS.exec(text.trim());
  if (!match) return undefined;
  const [, quoted, bare, firstColumn, firstRow, lastColumn = firstColumn, lastRow = firstRow] = match;
  const [left, right] = [columnIndex(firstColumn), columnIndex(lastColumn)];
  const [top, bottom] = [Number(firstRow) - 1, Number(lastRow) - 1];
  return {
    sheet: quoted?.replaceAll("''", "'") ?? bare ?? defaultSheet,
    row: Math.min(top, bottom),
    column: Math.min(left, right),
    rows: Math.abs(bottom - top) + 1,
    columns: Math.abs(right - left) + 1,
  };
}

export function localAddress({ row, column, rows, columns }: Rectangle, anchor: "" | "$" = ""): string {
  const cell = (down: number, across: number): string =>
    `${anchor}${columnName(column + across)}${anchor}${row + down + 1}`;
  return rows * columns === 1 ? cell(0, 0) : `${cell(0, 0)}:${cell(rows - 1, columns - 1)}`;
}

/** What precedes a cell's address on this sheet, with its "!". */
export function sheetPrefix(sheet: string): string {
  // Names that could be read as a cell, in either notation, need quotes too.
  const isPlain = /^[A-Z_]\w*$/i.test(sheet) && !/^([A-Z]{1,3}\d+|R\d*C?\d*|C\d*|TRUE|FALSE)$/i.test(sheet);
  return `${isPlain ? sheet : `'${sheet.replaceAll("'", "''")}'`}!`;
}

export function fullAddress(area: Area, anchor: "" | "$" = ""): string {
  return sheetPrefix(area.sheet) + localAddress(area, anchor);
}

export function rectangleOf({ row, column }: Place, cells: readonly (readonly unknown[])[]): Rectangle {
  return { row, column, rows: cells.length, columns: cells[0].length };
}

export function overlap(one: Area, other: Area): boolean {
  const meets = (start: number, length: number, otherStart: number, otherLength: number): boolean =>
    start < otherStart + otherLength && otherStart < start + length;
  return (
    one.sheet.toLowerCase() === other.sheet.toLowerCase() &&
    meets(one.row, one.rows, other.row, other.rows) &&
    meets(one.column, one.columns, other.column, other.columns)
  );
}
