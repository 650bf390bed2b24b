import { compare, ErrorValue, finite, numberOf, textOf, type Scalar } from "./values";

type Operator = (left: Scalar, right: Scalar) => Scalar;

const arithmetic =
  (f: (x: number, y: number) => number): Operator =>
  (left, right) =>
    finite(f(numberOf(left), numberOf(right)));

export function divide(x: number, y: number): number {
  if (y === 0) throw new ErrorValue("#DIV/0!", "The formula divides by zero.");
  return x / y;
}

export const OPERATORS: Readonly<Record<string, Operator>> = {
  "+": arithmetic((x, y) => x + y),
  "-": arithmetic((x, y) => x - y),
  "*": arithmetic((x, y) => x * y),
  "/": arithmetic(divide),
  "^": arithmetic((x, y) => (x === 0 && y < 0 ? divide(1, 0) : x === 0 && y === 0 ? NaN : x ** y)),
  "&": (left, right) => textOf(left) + textOf(right),
  "=": (left, right) => compare(left, right) === 0,
  "<>": (left, right) => compare(left, right) !== 0,
  "<": (left, right) => compare(left, right) < 0,
  "<=": (left, right) => compare(left, right) <= 0,
  ">": (left, right) => compare(left, right) > 0,
  ">=": (left, right) => compare(left, right) >= 0,
};
