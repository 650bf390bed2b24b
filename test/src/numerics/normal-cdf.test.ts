import erfc from "@stdlib/math-base-special-erfc";
import { normalCdf } from "../../../src/numerics/normal";
import { largestSize, tabulate } from "../../../src/numerics/vectors";

test("the tabulated distribution function agrees with erfc to rounding, in the tail too", () => {
  const points = [-5, 5, ...tabulate(20_001, (k) => -6 + 0.0006 * k)];
  expect(largestSize(points.map((x) => normalCdf(x) / (0.5 * erfc(-x / Math.SQRT2)) - 1))).toBeLessThan(2e-14);
  expect([-Infinity, 0, Infinity, NaN].map(normalCdf)).toEqual([0, 0.5, 1, NaN]);
});
