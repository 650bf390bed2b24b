// Excel's formula syntax, in its English form.
import { PricingError } from "../../src/errors";
import { typedNameOf } from "./stored-names";
import { referenceOf, splitSheet, tokensOf, type Reference, type Token } from "./tokens";
import { ErrorValue, type Scalar, type Value } from "./values";

export interface Name {
  readonly name: string;
  readonly sheet?: string;
}

export type Expression =
  | { readonly kind: "constant"; readonly rows: Value }
  | ({ readonly kind: "name" } & Name)
  | { readonly kind: "reference"; readonly reference: Reference; readonly isSpill: boolean }
  | { readonly kind: "call"; readonly name: string; readonly args: Expression[] }
  | { readonly kind: "operation"; readonly operator: string; readonly left: Expression; readonly right: Expression };

/** Loosest first. As in Excel, all group from the left, and a sign binds tighter than ^. */
const PRECEDENCE = [["=", "<>", "<", "<=", ">", ">="], ["&"], ["+", "-"], ["*", "/"], ["^"]];
const DEEPEST_NESTING = 64;

const constant = (value: Scalar): Expression => ({ kind: "constant", rows: [[value]] });

function literalOf(token: string): Scalar | undefined {
  if (token.length > 1 && token.startsWith('"')) return token.slice(1, -1).replaceAll('""', '"');
  if (/^[\d.]*\d[\d.]*(e[+-]?\d+)?$/i.test(token))
    return Number.isFinite(Number(token))
      ? Number(token)
      : new ErrorValue("#NUM!", "The formula holds a number that is too large.");
  const error = /#(N\/A|[A-Z/0]+[!?])$/i.exec(token);
  if (error) return new ErrorValue(error[0].toUpperCase(), `The formula holds ${error[0]}.`);
  return /^(true|false)$/i.test(token) ? token.toUpperCase() === "TRUE" : undefined;
}

/** A1# is stored as a call. */
function callOf(name: string, args: Expression[]): Expression {
  const [anchor] = args;
  return name === "ANCHORARRAY" && anchor?.kind === "reference"
    ? { ...anchor, isSpill: true }
    : { kind: "call", name, args };
}

class Parser {
  private readonly tokens: readonly Token[];
  private next = 0;
  private depth = 0;

  constructor(formula: string) {
    this.tokens = tokensOf(formula);
  }

  formula(): Expression {
    this.accept("=");
    const expression = this.expression();
    if (this.peek() !== "") this.fail("the end of the formula");
    return expression;
  }

  private peek(): string {
    return this.tokens[this.next]?.text ?? "";
  }

  private accept(text: string): boolean {
    if (this.peek() !== text) return false;
    this.next++;
    return true;
  }

  private fail(expected: string): never {
    const token = this.tokens[this.next];
    const found = token ? `${token.text.slice(0, 30)} at character ${token.start + 1}` : "its end";
    throw new PricingError(`The formula has ${found} where ${expected} should be.`);
  }

  private expression(level = 0): Expression {
    if (level === PRECEDENCE.length) return this.signed();
    let left = this.expression(level + 1);
    while (PRECEDENCE[level].includes(this.peek())) {
      const operator = this.tokens[this.next++].text;
      left = { kind: "operation", operator, left, right: this.expression(level + 1) };
    }
    return left;
  }

  private sign(): number {
    let sign = 1;
    while (["+", "-"].includes(this.peek())) if (this.tokens[this.next++].text === "-") sign = -sign;
    return sign;
  }

  private signed(): Expression {
    const sign = this.sign();
    if (++this.depth > DEEPEST_NESTING)
      throw new PricingError(`The formula is nested more than ${DEEPEST_NESTING} deep.`);
    let operand = this.operand();
    this.depth--;
    while (this.accept("%")) operand = { kind: "operation", operator: "/", left: operand, right: constant(100) };
    return sign < 0 ? { kind: "operation", operator: "*", left: constant(-1), right: operand } : operand;
  }

  private operand(): Expression {
    if (this.accept("{")) return this.array();
    if (this.accept("(")) {
      const inner = this.expression();
      return this.accept(")") ? inner : this.fail("a closing bracket");
    }
    const token = this.peek();
    if (this.tokens[this.next]?.isReference) {
      this.next++;
      return { kind: "reference", reference: referenceOf(token), isSpill: token.endsWith("#") };
    }
    const literal = literalOf(token);
    const { sheet, local } = splitSheet(token);
    if (literal === undefined && !/^[\p{L}_\\]/u.test(local)) this.fail("a value");
    this.next++;
    if (this.accept("(")) return callOf(typedNameOf(token), this.args());
    return literal === undefined ? { kind: "name", name: local, sheet } : constant(literal);
  }

  private args(): Expression[] {
    const args: Expression[] = [];
    if (this.accept(")")) return args;
    do args.push([",", ")"].includes(this.peek()) ? constant(null) : this.expression());
    while (this.accept(","));
    return this.accept(")") ? args : this.fail("a comma or a closing bracket");
  }

  /** Unlike in Excel, an element may be left out, which stands for a blank cell. */
  private element(): Scalar {
    if ([",", ";", "}"].includes(this.peek())) return null;
    const start = this.next;
    const sign = this.sign();
    const literal = literalOf(this.peek());
    if (literal === undefined || (this.next > start && typeof literal !== "number"))
      this.fail("a number or quoted text");
    this.next++;
    return typeof literal === "number" ? (sign * literal) / (this.accept("%") ? 100 : 1) : literal;
  }

  private array(): Expression {
    const rows: Value = [];
    do {
      const row = [this.element()];
      while (this.accept(",")) row.push(this.element());
      if (row.length !== (rows[0] ?? row).length) {
        throw new PricingError(
          `Row ${rows.length + 1} of an array has ${row.length} cells, but its first row has ${rows[0].length}.`,
        );
      }
      rows.push(row);
    } while (this.accept(";"));
    return this.accept("}") ? { kind: "constant", rows } : this.fail("a comma, a semicolon or a closing brace");
  }
}

export function parseFormula(formula: string): Expression {
  return new Parser(formula).formula();
}
