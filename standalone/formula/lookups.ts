// Excel's functions that pick cells out of arrays.
import { isSingle, showShape } from "../../functions/cells/range";
import { transpose } from "../../src/numerics/matrices";
import {
  CannotEvaluate,
  compare,
  ErrorValue,
  isError,
  literalOf,
  numberOf,
  truthOf,
  type Scalar,
  type Value,
} from "./values";

export const notAvailable = (): ErrorValue => new ErrorValue("#N/A", "The formula finds no such value.");

function single(value: Value): Scalar {
  if (isSingle(value)) return value[0][0];
  throw new CannotEvaluate("A lookup is given an array where one value is supported.");
}

const wholeNumber = (value: Value): number => Math.trunc(numberOf(single(value)));

export function index(table: Value, first: Value, second?: Value): Value {
  const [one, other] = [wholeNumber(first), wholeNumber(second ?? [[0]])];
  if (!second && table.length > 1 && table[0].length > 1)
    throw new CannotEvaluate("INDEX into a table needs a row and a column number; 0 means all.");
  const [row, column] = !second && table.length === 1 ? [0, one] : [one, other];
  if (row < 0 || column < 0) throw new ErrorValue("#VALUE!", "INDEX is given a negative position.");
  if (row > table.length || column > table[0].length)
    throw new ErrorValue("#REF!", `INDEX points outside its ${showShape(table)} array.`);
  return (row ? [table[row - 1]] : table).map((cells) => (column ? [cells[column - 1]] : cells));
}

/** Zero-based, or −1. Without `isExact` it is the last cell that is not above the one wanted. */
function positionOf(wanted: Value, line: Value, isExact: boolean): number {
  const key = literalOf(single(wanted));
  if (line.length > 1 && line[0].length > 1) throw new CannotEvaluate("A lookup searches more than one row or column.");
  if (key === null || (typeof key === "string" && /[*?~]/.test(key)))
    throw new CannotEvaluate("Lookups of a blank, or with wildcards, are not supported.");
  const cells = line.flat();
  const isLike = (cell: Scalar): boolean => cell !== null && !isError(cell) && typeof cell === typeof key;
  if (isExact) return cells.findIndex((cell) => isLike(cell) && compare(cell, key) === 0);
  const like = cells.filter(isLike);
  if (like.some((cell, k) => k > 0 && compare(like[k - 1], cell) > 0))
    throw new CannotEvaluate("An approximate lookup searches cells that are not sorted.");
  return cells.findLastIndex((cell) => isLike(cell) && compare(cell, key) <= 0);
}

export function match(wanted: Value, line: Value, kind: Value = [[1]]): Value {
  if (wholeNumber(kind) < 0) throw new CannotEvaluate("MATCH in descending order is not supported.");
  const position = positionOf(wanted, line, wholeNumber(kind) === 0);
  return [[position < 0 ? notAvailable() : position + 1]];
}

export function verticalLookup(wanted: Value, table: Value, column: Value, isSorted: Value = [[true]]): Value {
  const position = positionOf(wanted, index(table, [[0]], [[1]]), !truthOf(single(isSorted)));
  if (position < 0) throw notAvailable();
  return index(table, [[position + 1]], [[wholeNumber(column) || -1]]);
}

export function exactLookup(wanted: Value, line: Value, results: Value, fallback?: Value): Value {
  const lines = line.length === 1 && !isSingle(line) ? transpose(results) : results;
  if (lines.length !== line.flat().length) throw new CannotEvaluate("XLOOKUP's two arrays differ in length.");
  const position = positionOf(wanted, line, true);
  if (position < 0) return fallback ?? [[notAvailable()]];
  return lines === results ? [lines[position]] : transpose([lines[position]]);
}

export function stack(...parts: Value[]): Value {
  const width = Math.max(...parts.map((part) => part[0].length));
  return parts.flat().map((row) => [...row, ...Array.from({ length: width - row.length }, notAvailable)]);
}
