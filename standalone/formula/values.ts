// What a formula computes with, and Excel's rules for turning one kind of cell into another.
import { showShape } from "../../functions/cells/range";
import { PricingError } from "../../src/errors";
import { tabulate } from "../../src/numerics/vectors";

/** One of Excel's error values, such as #N/A. It flows through formulas like any other. */
export class ErrorValue extends PricingError {
  constructor(
    readonly code: string,
    message = "",
  ) {
    super(message);
  }
}

/** Excel would have a result, but which is not known here. IFERROR must not hide this. */
export class CannotEvaluate extends PricingError {}

export type Literal = number | string | boolean | null;
export type Scalar = Literal | ErrorValue;
export type Value = Scalar[][];

export const isError = (cell: unknown): cell is ErrorValue => cell instanceof ErrorValue;

/** The conversions below throw an error value; this makes it the result. */
export function catching<Result>(compute: () => Result): Result | ErrorValue {
  try {
    return compute();
  } catch (error) {
    if (isError(error)) return error;
    throw error;
  }
}

export function literalOf(cell: Scalar): Literal {
  if (isError(cell)) throw cell;
  return cell;
}

export function numberOf(cell: Scalar): number {
  const literal = literalOf(cell);
  if (typeof literal !== "string") return Number(literal);
  const plain = /^\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(%?)\s*$/i.exec(literal);
  if (plain) return Number(plain[1]) / (plain[2] ? 100 : 1);
  if (/\d/.test(literal))
    throw new CannotEvaluate(`Whether "${literal.slice(0, 30)}" is a number depends on Excel's regional settings.`);
  throw new ErrorValue("#VALUE!", `"${literal.slice(0, 30)}" is not a number.`);
}

export function truthOf(cell: Scalar): boolean {
  if (typeof cell !== "string") return numberOf(cell) !== 0;
  if (/^(true|false)$/i.test(cell)) return cell.toUpperCase() === "TRUE";
  throw new ErrorValue("#VALUE!", `"${cell.slice(0, 30)}" is neither TRUE nor FALSE.`);
}

export function textOf(cell: Scalar): string {
  const literal = literalOf(cell);
  if (typeof literal !== "number")
    return typeof literal === "boolean" ? String(literal).toUpperCase() : (literal ?? "");
  const plain = (literal + 0).toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 15 });
  return plain.length <= 20 ? plain : toCellDigits(literal).toExponential().toUpperCase();
}

export const toCellDigits = (value: number): number => Number(value.toPrecision(15));

export function finite(result: number): number {
  if (Number.isFinite(result)) return result;
  throw new ErrorValue("#NUM!", "The formula's result is not a finite number.");
}

/** Numbers come before text and text before truth values. Case is ignored, and a blank is the other's kind of nothing. */
export function compare(left: Scalar, right: Scalar): number {
  const nothingLike = (cell: Literal): Literal =>
    typeof cell === "string" ? "" : typeof cell === "boolean" ? false : 0;
  const [one, other] = [
    literalOf(left) ?? nothingLike(literalOf(right)),
    literalOf(right) ?? nothingLike(literalOf(left)),
  ];
  const kinds = ["number", "string", "boolean"];
  if (typeof one !== typeof other) return kinds.indexOf(typeof one) - kinds.indexOf(typeof other);
  if (typeof one === "string") return one.localeCompare(other as string, "en", { sensitivity: "accent" });
  return Math.sign(toCellDigits(Number(one)) - toCellDigits(Number(other)));
}

export const MOST_CELLS_IN_A_VALUE = 2_000_000;

/** Applies `f` cell by cell. A single row or column is repeated to fit the other arguments. */
export function cellwise(f: (...cells: Scalar[]) => Scalar, args: readonly Value[]): Value {
  const rows = Math.max(1, ...args.map((arg) => arg.length));
  const columns = Math.max(1, ...args.map((arg) => arg[0].length));
  if (
    rows * columns > MOST_CELLS_IN_A_VALUE ||
    args.some((arg) => ![1, rows].includes(arg.length) || ![1, columns].includes(arg[0].length))
  )
    throw new CannotEvaluate(
      `The formula combines arrays of ${args.map(showShape).join(" and ")}. Give them one shape.`,
    );
  return tabulate(rows, (i) =>
    tabulate(columns, (j) => catching(() => f(...args.map((arg) => arg[i % arg.length][j % arg[0].length])))),
  );
}
