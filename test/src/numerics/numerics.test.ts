import { hermiteSeries, hermiteSignChanges } from "../../../src/numerics/hermite";
import { multiplyByTranspose, semidefiniteRoot } from "../../../src/numerics/matrices";
import { normalMassAround, normalQuantile } from "../../../src/numerics/normal";
import { normalFromWord, normalTable } from "../../../src/numerics/normal-table";
import { poissonTable } from "../../../src/numerics/poisson";
import { findRoot } from "../../../src/numerics/roots";
import { reverseBits, scrambleKey, scrambleWord, sobolWord } from "../../../src/numerics/sobol";
import { tabulate } from "../../../src/numerics/vectors";
import { expectWithin, pdf, simpson } from "../../support/references";

test.each([
  [0, 1e-12],
  [3, 1e-7],
  [-8, 0.03],
  [1, 0.24],
  [1, 0.26],
  [-6, 2],
])("the mass around %p of half-width %p keeps its relative accuracy", (centre, half) => {
  const exact = simpson((x) => pdf(centre + x), -half, half, 20_000);
  expectWithin(normalMassAround(centre, half) / exact, 1, 1e-12);
});

test("the table of normal quantiles is within 3e-9, out to the last word", () => {
  const words = [...tabulate(32, (bit) => 2 ** bit - 1), ...tabulate(20_000, (i) => i * 214_748 + 17)];
  for (const word of words.flatMap((low) => [low, 2 ** 32 - 1 - low])) {
    const lower = Math.min(word, 2 ** 32 - 1 - word);
    const exact = normalQuantile((lower + 0.5) / 2 ** 32) * (word === lower ? 1 : -1);
    expect(Math.abs(normalFromWord(word | 0, normalTable()) - exact)).toBeLessThan(3e-9);
  }
});

test("Brent's method reaches machine accuracy on smooth, flat and broken functions", () => {
  expectWithin(
    findRoot((x) => x * x - 2, 0, 5),
    Math.SQRT2,
    5e-16,
  );
  expectWithin(
    findRoot((x) => (x - 1) ** 9, -3, 10),
    1,
    1e-15,
  );
  expectWithin(
    findRoot((x) => (x < 0.3 ? -1 : 1), 0, 1),
    0.3,
    1e-15,
  );
  expect(() => findRoot((x) => x * x + 1, -1, 1)).toThrow(/No root/);
});

test("a Hermite series has its known values and every root, however far out", () => {
  expect(hermiteSeries([0, 0, 0, 0, 1], 2)).toBe(16 - 24 + 3);
  const roots = [-1, 1].map((sign) => Math.sqrt(3 + sign * Math.sqrt(6)));
  expectWithin(hermiteSignChanges([0, 0, 0, 0, 1]), [-roots[1], -roots[0], ...roots], 1e-13);
  expectWithin(hermiteSignChanges([-1e12 + 1, 0, 1]), [-1e6, 1e6], 1e-6);
});

test("Sobol points start as Joe and Kuo's do", () => {
  const grayOrder = (dimension) =>
    tabulate(8, (i) => (reverseBits(sobolWord(dimension, i ^ (i >> 1))) >>> 0) / 2 ** 32);
  expect(grayOrder(0)).toEqual([0, 0.5, 0.75, 0.25, 0.375, 0.875, 0.625, 0.125]);
  expect(grayOrder(1)).toEqual([0, 0.5, 0.25, 0.75, 0.375, 0.875, 0.125, 0.625]);
  expect(grayOrder(2)).toEqual([0, 0.5, 0.25, 0.75, 0.625, 0.125, 0.875, 0.375]);
});

test("scrambled Sobol points put one point in each box of a grid", () => {
  const coordinate = (dimension, i) =>
    scrambleWord(
      sobolWord(dimension, i),
      ...(tabulate(3, (key) => scrambleKey(7, 3, dimension, key)) as [number, number, number]),
    );
  expect(new Set(tabulate(1024, (i) => `${coordinate(0, i) >>> 27} ${coordinate(1, i) >>> 27}`)).size).toBe(1024);
  expect(new Set(tabulate(2 ** 15, (i) => coordinate(1023, i) >>> 17)).size).toBe(2 ** 15);
});

test("a singular correlation matrix has a root of its rank", () => {
  const matrix = [
    [1, 0.6, 0.8],
    [0.6, 1, 0],
    [0.8, 0, 1],
  ];
  const root = semidefiniteRoot(matrix);
  expect(root[0]).toHaveLength(2);
  expectWithin(multiplyByTranspose(root, root), matrix, 1e-15);
});

test.each([1e-6, 0.25, 7, 5000])("the Poisson table for %p has that mean", (mean) => {
  const { fewest, cumulative } = poissonTable(mean);
  expectWithin(
    cumulative.reduce((total, below) => total + 1 - below, fewest),
    mean,
    1e-9,
  );
});
