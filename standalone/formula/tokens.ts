// A formula's words, and the references among them.
import { columnIndex, columnName, type Area, type Place } from "../../taskpane/workbook/area";

export interface Token {
  readonly text: string;
  /** Zero-based, in the formula. */
  readonly start: number;
  readonly isReference: boolean;
}

export interface Reference extends Omit<Area, "sheet"> {
  readonly sheet?: string;
  /** Whole columns or whole rows. */
  readonly isWholeLines: boolean;
}

export const SHEET_SIZE = { rows: 1_048_576, columns: 16_384 };

const SHEET = String.raw`(?:'(?:[^']|'')+'|[\p{L}\d_.]+)!`;
const [COLUMN, ROW] = [String.raw`\$?[A-Z]{1,3}`, String.raw`\$?\d{1,7}`];
const REFERENCE = String.raw`(?:${SHEET})?(?:${COLUMN}${ROW}(?::${COLUMN}${ROW}|#)?|${COLUMN}:${COLUMN}|${ROW}:${ROW})(?![\p{L}\d_.(!])`;
const NAME = String.raw`(?:${SHEET})?[\p{L}_\\][\p{L}\d_.]*`;
const ERROR = String.raw`(?:${SHEET})?#(?:N/A|[A-Z/0]+[!?])`;
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const TOKEN = new RegExp(String.raw`\s*("(?:[^"]|"")*"|(${REFERENCE})|${ERROR}|${NAME}|${NUMBER}|<[>=]|>=|\S)`, "giuy");

/** Splits "'My sheet'!A1" at its exclamation mark. */
export function splitSheet(text: string): { sheet?: string; local: string } {
  const [, prefix, local] = new RegExp(`^(${SHEET})?(.*)$`, "su").exec(text) as string[];
  return { sheet: prefix?.slice(0, -1).replace(/^'|'$/g, "").replaceAll("''", "'"), local };
}

export function referenceOf(text: string): Reference {
  const { sheet, local } = splitSheet(text);
  const span = (indices: number[], size: number): number[] =>
    indices.length > 0 ? [Math.min(...indices), Math.max(...indices) - Math.min(...indices) + 1] : [0, size];
  const [letters, digits] = [local.match(/[A-Z]+/gi) ?? [], local.match(/\d+/g) ?? []];
  const [column, columns] = span(letters.map(columnIndex), SHEET_SIZE.columns);
  const [row, rows] = span(
    digits.map((number) => Number(number) - 1),
    SHEET_SIZE.rows,
  );
  return { sheet, row, column, rows, columns, isWholeLines: letters.length === 0 || digits.length === 0 };
}

/** ZZZ1 looks like a cell, but lies off the sheet and is a name. */
function isOnSheet({ row, column, rows, columns }: Reference): boolean {
  return row >= 0 && row + rows <= SHEET_SIZE.rows && column + columns <= SHEET_SIZE.columns;
}

export function tokensOf(formula: string): Token[] {
  return Array.from(formula.matchAll(TOKEN), (match) => ({
    text: match[1],
    start: match.index + match[0].length - match[1].length,
    isReference: match[2] !== undefined && isOnSheet(referenceOf(match[2])),
  }));
}

/** The formula with each token replaced, and the spaces between them kept. */
export function rewritten(formula: string, replace: (token: Token, isCalled: boolean) => string): string {
  let end = 0;
  const parts = tokensOf(formula).map((token) => {
    const spaces = formula.slice(end, token.start);
    end = token.start + token.text.length;
    return spaces + replace(token, formula[end] === "(");
  });
  return parts.join("");
}

/** The formula as it reads when copied by this many rows and columns. */
export function shifted(formula: string, by: Place): string {
  return rewritten(formula, ({ text, isReference }) => {
    if (!isReference) return text;
    const { local } = splitSheet(text);
    let isLost = false;
    const moved = local.replace(/\$?(?:[A-Z]+|\d+)/gi, (part) => {
      if (part.startsWith("$")) return part;
      const isRow = /\d/.test(part);
      const index = isRow ? Number(part) - 1 + by.row : columnIndex(part) + by.column;
      isLost ||= index < 0 || index >= (isRow ? SHEET_SIZE.rows : SHEET_SIZE.columns);
      return isRow ? String(index + 1) : columnName(Math.max(index, 0));
    });
    return isLost ? "#REF!" : text.slice(0, -local.length) + moved;
  });
}
