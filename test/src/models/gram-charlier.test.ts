import { black, expectWithin, pdf, simpson } from "../../support/references";
import { column, errorOf, table, value, values } from "../../support/worksheet";

const SMILE = [[0.3, -0.4, 1.5, 0.002, 0.001]];
const density = (x) =>
  pdf(x) *
  (1 -
    (0.4 / 6) * (x ** 3 - 3 * x) +
    (1.5 / 24) * (x ** 4 - 6 * x * x + 3) +
    0.002 * (x ** 5 - 10 * x ** 3 + 15 * x) +
    0.001 * (x ** 6 - 15 * x ** 4 + 45 * x * x - 15));

test.each([40, 100, 250])("prices and the density at %p follow from quadrature of the series", async (strike) => {
  const scale = (100 * Math.exp(0.03)) / simpson((x) => Math.exp(0.3 * x) * density(x), -14, 14);
  const edge = Math.log(strike / scale) / 0.3;
  const gain = (x) => Math.exp(-0.05) * (scale * Math.exp(0.3 * x) - strike) * density(x);
  const args = [100, strike, 1, 0.05, 0.02, SMILE];
  expectWithin(await value("GC.CALL", ...args), simpson(gain, edge, 14, 20_000), 1e-10);
  expectWithin(await value("GC.PUT", ...args), -simpson(gain, -14, edge, 20_000), 1e-10);
  expectWithin(await value("GC.DENSITY", ...args), density(edge) / (0.3 * strike), 1e-13);
  expectWithin(
    await value("BS.PRICE", ...args.slice(0, 5), await value("GC.IMPLIEDVOL", ...args)),
    await value("GC.CALL", ...args),
    1e-11,
  );
});

test("with no higher moments it is Black–Scholes, with a flat smile far into the wings", async () => {
  expectWithin(await value("GC.CALL", 100, 110, 1, 0, 0, [[0.2, 0, 0]]), black(100, 110, 0.2), 1e-13);
  expectWithin(await values("GC.IMPLIEDVOL", 100, [[5, 100, 3000]], 1, 0, 0, 0.2), [0.2, 0.2, 0.2], 1e-14);
});

test("params may be labelled or bare, across or down, with blanks around", async () => {
  const price = (params) => value("GC.CALL", 100, 100, 1, 0, 0, params);
  const expected = await price([[0.2, 0, 1]]);
  const layouts = [
    column(0.2, 0, 1),
    [[0.2, null, 1, null]],
    [
      [0, 0, 0],
      [0.2, 0, 1],
    ],
    [
      [0.2, 0],
      [0, 0],
      [1, 0],
    ],
    table({ Kurtosis: 1, Volatility: "20%" }),
    [
      ["Vol", 0.2],
      ["Skew", 0],
      ["Excess kurtosis", 1],
    ],
    table({ Spot: 100, Yield: 0, Vol: 0.2, Skew: 0, Kurt: 1, RmsError: 0.001 }),
  ];
  for (const params of layouts) expect(await price(params)).toBe(expected);
});

test.each([
  ["the normal", [0, 0], true],
  ["the boundary, Kurt = 4", [0, 4], true],
  ["just past it", [0, 4.000001], false],
  ["negative kurtosis", [0, -0.001], false],
  ["skew alone", [1e-6, 0], false],
  ["the largest skew (Jondeau and Rockinger 2001)", [1.049, 2.45], true],
  ["more skew than that", [1.05, 2.45], false],
  ["a flaw thousands of deviations out", [0, 1, 0, -1e-9], false],
  ["the paper's order-6 fit, negative from −90 to −16", [-0.143105, 1.50254, 0.00475034, 4.49e-5], false],
  ["the paper's order-8 fit", [-0.101406, 1.45571, 0.0106612, 0.000152405, 0.000682596, 0.000114547], false],
])("validity of %s", async (_, shape, isValid) => {
  expect(await value("GC.VALID", [[0.2, ...shape]])).toBe(isValid);
});

test("an invalid density is an error that says where", async () => {
  expect(await errorOf("GC.CALL", 100, 100, 1, 0, 0, [[0.2, 0, 5]])).toMatch(/negative near x = -?1\.73/);
  expect(await errorOf("GC.PUT", 100, 100, 1, 0, 0, [[0.2, 0.5]])).toMatch(/negative near x = -2\.7.*positive Kurt/);
  expect(await errorOf("GC.CALL", 100, 100, 1, 0, 0, [[0.2, 0, 1, 0, -1e-9]])).toMatch(/negative near/);
});
