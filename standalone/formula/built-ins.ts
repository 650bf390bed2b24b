// The operators, and the few of Excel's own functions that pricing formulas tend to lean on.
import { toNumber } from "../../functions/cells/numbers";
import { isSingle, showShape } from "../../functions/cells/range";
import { PricingError } from "../../src/errors";
import { transpose } from "../../src/numerics/matrices";
import { sum, tabulate } from "../../src/numerics/vectors";
import type { Literal } from "./parse";

export type Value = Literal[][];

/** An error that Excel shows as something other than #VALUE!. */
export class FormulaError extends PricingError {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

const numberOf = (cell: Literal, subject: string): number =>
  typeof cell === "string" ? toNumber(cell, subject) : Number(cell);

function finite(result: number, what: string): number {
  if (Number.isFinite(result)) return result;
  throw new FormulaError("#NUM!", `The result of ${what} is not a finite number.`);
}

function operateOnCells(operator: string, left: Literal, right: Literal): Literal {
  if (operator === "&")
    return [left, right]
      .map((cell) => (typeof cell === "boolean" ? String(cell).toUpperCase() : (cell ?? "")))
      .join("");
  const [x, y] = [left, right].map((cell) => numberOf(cell, `An operand of ${operator}`));
  if (operator === "/" && y === 0) throw new FormulaError("#DIV/0!", "The formula divides by zero.");
  return finite({ "+": x + y, "-": x - y, "*": x * y, "/": x / y }[operator] ?? x ** y, operator);
}

/** A single row or column is repeated to fit the other operand. */
export function operate(operator: string, left: Value, right: Value): Value {
  const [rows, columns] = [Math.max(left.length, right.length), Math.max(left[0].length, right[0].length)];
  if ([left, right].some((side) => ![1, rows].includes(side.length) || ![1, columns].includes(side[0].length))) {
    throw new PricingError(
      `The operands of ${operator} are ${showShape(left)} and ${showShape(right)}. Give them one shape.`,
    );
  }
  const at = (side: Value, i: number, j: number): Literal => side[i % side.length][j % side[0].length];
  return tabulate(rows, (i) => tabulate(columns, (j) => operateOnCells(operator, at(left, i, j), at(right, i, j))));
}

function index(table: Value, first: Value, second?: Value): Value {
  if (!isSingle(first) || (second && !isSingle(second)))
    throw new PricingError("INDEX takes one row and one column number.");
  const [one, other] = [first, second ?? [[0]]].map(([[cell]]) => Math.trunc(numberOf(cell, "A position in INDEX")));
  const [row, column] = !second && table.length === 1 ? [0, one] : [one, other];
  if (row < 0 || column < 0 || row > table.length || column > table[0].length) {
    throw new FormulaError("#REF!", `INDEX points outside its ${showShape(table)} array.`);
  }
  return (row ? [table[row - 1]] : table).map((cells) => (column ? [cells[column - 1]] : cells));
}

interface BuiltIn {
  readonly arity: readonly [fewest: number, most: number];
  run(...args: Value[]): Value;
}

const cellwise = (name: string, f: (x: number) => number): [string, BuiltIn] => [
  name,
  {
    arity: [1, 1],
    run: (rows) => rows.map((row) => row.map((cell) => finite(f(numberOf(cell, `The argument of ${name}`)), name))),
  },
];

export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map<string, BuiltIn>([
  cellwise("ABS", Math.abs),
  cellwise("EXP", Math.exp),
  cellwise("LN", Math.log),
  cellwise("SQRT", Math.sqrt),
  ["INDEX", { arity: [2, 3], run: index }],
  [
    "SUM",
    {
      arity: [1, 255],
      run: (...args) => [[finite(sum(args.flat(2).filter((cell) => typeof cell === "number")), "SUM")]],
    },
  ],
  ["TRANSPOSE", { arity: [1, 1], run: transpose }],
]);
