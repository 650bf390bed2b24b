import { Call } from "../../functions/call";
import { callFunction, CATALOG } from "../../functions/catalog";
import { isOneTypoAway } from "../../functions/cells/spelling";
import { PricingError } from "../../src/errors";
import { BUILT_INS, FormulaError, operate, type Value } from "./built-ins";
import { parseFormula, type Expression } from "./parse";

async function evaluateCall(name: string, expressions: readonly Expression[]): Promise<Value> {
  const [target, builtIn] = [CATALOG.get(name), BUILT_INS.get(name)];
  if (!target && !builtIn) {
    const meant = [...CATALOG.keys()].find((known) => isOneTypoAway(name, known));
    throw new FormulaError("#NAME?", `${name} is not a function here.${meant ? ` Did you mean ${meant}?` : ""}`);
  }
  const args: Value[] = [];
  for (const expression of expressions)
    args.push(expression.kind === "constant" ? expression.rows : await evaluate(expression));
  if (target) return callFunction(target, args, new Call());
  if (builtIn && args.length >= builtIn.arity[0] && args.length <= builtIn.arity[1]) return builtIn.run(...args);
  throw new PricingError(`${name} cannot take ${args.length} arguments.`);
}

async function evaluate(expression: Expression): Promise<Value> {
  switch (expression.kind) {
    case "constant":
      return expression.rows;
    case "name":
      throw new FormulaError(
        "#NAME?",
        `There is no sheet here to look ${expression.name} up in. Use a constant, and put text in double quotes.`,
      );
    case "operation":
      return operate(expression.operator, await evaluate(expression.left), await evaluate(expression.right));
    case "call":
      return evaluateCall(expression.name, expression.args);
  }
}

/** Evaluates a formula that refers to no cells. */
export async function evaluateFormula(formula: string): Promise<Value> {
  const value = await evaluate(parseFormula(formula));
  if (value.flat().every((cell) => typeof cell !== "number" || Number.isFinite(cell))) return value;
  throw new FormulaError("#NUM!", "The formula holds a number that is too large.");
}
