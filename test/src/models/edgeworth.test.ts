import { matchCovariance } from "../../../src/models/edgeworth/match-covariance";
import { mertonTarget } from "../../../src/models/edgeworth/merton-target";
import { expectWithin, mertonCall } from "../../support/references";
import { errorOf, table, value } from "../../support/worksheet";

const paperBasket = (Lambda, JumpVol) => table({ Spot: [35, 25, 20, 15, 5], Vol: 0.2, Lambda, JumpMean: 0, JumpVol });

test("without jumps every order is the lognormal price", async () => {
  const args = [paperBasket(0, 0), 0.3, 100, 1, 0.05, "call"];
  expectWithin(await value("MGEE.PRICE", ...args, "order=4"), await value("BS.BASKET", ...args), 1e-8);
});

test("as the jumps shrink, order 2 removes all but a vanishing share of their effect on Merton's price", async () => {
  const shareLeft = async (JumpVol) => {
    const miss = async (order) =>
      (await value(
        "MGEE.PRICE",
        table({ Forward: 100, Vol: 0.1, Lambda: 1, JumpVol }),
        1,
        100,
        0.1,
        0,
        "call",
        `order=${order}; calibrate=none`,
      )) - mertonCall(100, 100, 0.1, 0.1, 1, 0, JumpVol);
    return Math.abs((await miss(2)) / (await miss(0)));
  };
  expect(await shareLeft(0.01)).toBeLessThan(0.05);
  expect(await shareLeft(0.002)).toBeLessThan(0.005);
});

test("puts and calls obey parity at every order", async () => {
  for (const order of [0, 2, 3, 4]) {
    const price = (type) => value("MGEE.PRICE", paperBasket(1, 0.1), 0.4, 97, 1, 0.05, type, `order=${order}`);
    expectWithin((await price("call")) - (await price("put")), 100 - 97 * Math.exp(-0.05), 1e-10);
  }
});

test("with correlation, h2 is a minimum of the distance between covariances", () => {
  const assets = [100, 40, 250].map((forward, i) => ({
    name: "",
    spot: forward,
    forward,
    weight: 1,
    dividends: [],
    vol: 0.2 + 0.1 * i,
    jumps: { intensity: 1 + i, mean: -0.1, deviation: 0.15 },
  }));
  const market: any = {
    assets,
    correlation: [
      [1, 0.8, -0.3],
      [0.8, 1, 0.1],
      [-0.3, 0.1, 1],
    ],
    expiry: 1,
    discount: 1,
  };
  const { covariance } = mertonTarget(market);
  const distance = (s) =>
    Math.hypot(
      ...assets.flatMap((a, i) =>
        assets.map(
          (b, j) => a.forward * b.forward * (Math.expm1(market.correlation[i][j] * s[i] * s[j]) - covariance[i][j]),
        ),
      ),
    );
  const best = matchCovariance([100, 40, 250], market.correlation, covariance);
  for (const i of [0, 1, 2]) {
    for (const nudge of [-1e-5, 1e-5]) expect(distance(best.with(i, best[i] + nudge))).toBeGreaterThan(distance(best));
  }
});

test("a price outside its bounds is an error unless the check is off", async () => {
  const args = [paperBasket(10, 0.2), 0, 100, 1, 0.05, "call"];
  expect(await errorOf("MGEE.PRICE", ...args, "order=4; calibrate=none")).toMatch(/no-arbitrage bounds.*lower order/);
  expect(await value("MGEE.PRICE", ...args, "order=4; calibrate=none; check=off")).toBeLessThan(0);
});

test("it needs jump columns, and some vol to expand around", async () => {
  expect(await errorOf("MGEE.PRICE", table({ Spot: 100, Vol: 0.2 }), 1, 100, 1, 0)).toMatch(/no Lambda column/);
  expect(
    await errorOf(
      "MGEE.PRICE",
      table({ Spot: 100, Vol: 0, Lambda: 1, JumpVol: 0.2 }),
      1,
      90,
      1,
      0,
      "c",
      "calibrate=none",
    ),
  ).toMatch(/no vol/);
});
