// The papers' figures, and values from a separate implementation in scipy.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { evaluateFormula } from "../standalone/formula/evaluate";
import { expectWithin } from "./support/references";
import { under } from "./support/worksheet";

const folder = join(__dirname, "fixtures");
const cases = readdirSync(folder)
  .filter((file) => file.endsWith(".jsonl"))
  .flatMap((file) => readFileSync(join(folder, file), "utf8").trim().split("\n"))
  .map((line) => JSON.parse(line))
  .map((item, i) => ({ ...item, title: `${item.formula.match(/[\w.]+/)[0]}: ${item.source} (${i})` }));

test.each(cases)("$title", async ({ formula, expected, tolerance, column, simulated, rms, error }) => {
  if (error) return expect(evaluateFormula(formula)).rejects.toThrow(new RegExp(error, "i"));
  const rows = await evaluateFormula(formula);
  const wanted = [expected].flat();
  const cells = (column ? under(rows, column).slice(0, wanted.length) : rows.flat()).map(Number);
  if (simulated) {
    expect(cells[1]).toBeLessThanOrEqual(simulated);
    return expectWithin(cells[0], expected, tolerance + 4.5 * cells[1]);
  }
  if (!rms) return expectWithin(cells, wanted, tolerance);
  expect(Math.hypot(...cells.map((cell, i) => cell - wanted[i])) / Math.sqrt(wanted.length)).toBeLessThanOrEqual(
    tolerance,
  );
});
