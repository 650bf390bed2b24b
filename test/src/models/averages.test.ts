// Rate curves, vol term structures, cash dividends and fixings.
import { black, expectToCover, expectWithin, simpson } from "../../support/references";
import { column, errorOf, spill, table, under, value, values } from "../../support/worksheet";

const CURVE = table({ Expiry: [0.5, 3], Rate: [0.01, 0.04] });
const RICH = table({
  Spot: [60, 40],
  "Vol 6M": [0.35, 0.18],
  "Vol 2Y": [0.25, 0.3],
  "Div 9M": [2, 0],
  "Div 3Y": [3, 1],
});

test.each(["", "divvol=expected", "divvol=none; fixings=3", "fixings=7; divvol=expected"])(
  "with %p, the exact price agrees with simulation and three moments come close",
  async (options) => {
    const args = [RICH, 0.5, 102, 1.5, CURVE, "put"];
    const exact = await value("BS.BASKET", ...args, options);
    expectToCover(await values("MC.PRICE", "BS", ...args, `${options}; reduce=off`), exact, 1e-3);
    expectToCover(await values("MC.PRICE", "BS", ...args, options), exact, 1e-3);
    expectWithin(await value("MM3.BASKET", ...args, options), exact, 0.005 * exact);
  },
);

test("each vol adjustment is Black's formula on the price less its dividends", async () => {
  const [today, atExpiry] = [4 * Math.exp(-0.025) + 5 * Math.exp(-0.1), 5 * Math.exp(-0.05)];
  const [first, second] = [100 / (100 - today), 1 + (5 * Math.exp(-0.1)) / (100 - today)];
  for (const [rule, scale] of [
    ["none", 1],
    ["spot", first],
    ["expected", Math.hypot(first, second) / Math.SQRT2],
  ] as const) {
    const price = await value(
      "BS.BASKET",
      table({ Spot: 100, Vol: 0.2, "Div 6M": 4, "Div 2Y": 5 }),
      1,
      98,
      1,
      0.05,
      "call",
      `divvol=${rule}`,
    );
    expectWithin(price, Math.exp(-0.05) * black((100 - today) * Math.exp(0.05), 98 - atExpiry, 0.2 * scale), 1e-12);
  }
});

test("vols that peak at different times weaken the correlation", async () => {
  const assets = table({ Spot: 100, "Vol 1Y": [0.3, 0.1], "Vol 2Y": Math.sqrt(0.05) });
  expectWithin(await value("BS.SPREAD", assets, 1, 0, 2, 0), black(100, 100, Math.sqrt(2 * 0.2 ** 2)), 2e-6);
});

test("an average's moments by recursion are those of the basket of all its fixings", async () => {
  const [vols, rho, dates] = [[0.2, 0.5], -0.3, [1, 2, 3]];
  const holdings = dates.flatMap((time) => [0, 1].map((i) => ({ time, i })));
  const flat = table({
    Forward: holdings.map(({ time, i }) => [100, 70][i] * Math.exp(0.02 * time)),
    Weight: holdings.map(({ i }) => [1, -1][i] / 3),
    Vol: holdings.map(({ time, i }) => vols[i] * Math.sqrt(time / 3)),
  });
  const correlation = holdings.map((a) =>
    holdings.map((b) => (a.i === b.i ? 1 : rho) * Math.sqrt(Math.min(a.time, b.time) / Math.max(a.time, b.time))),
  );
  const averaged = await spill(
    "MM.PARAMS",
    table({ Spot: [100, 70], Weight: [1, -1], Vol: vols }),
    rho,
    3,
    0.02,
    "fixings=3",
  );
  expectWithin(averaged[1], (await spill("MM.PARAMS", flat, correlation, 3, 0.02))[1], 1e-10);
});

test("many fixings tend to the continuous average", async () => {
  const variance = Math.log(2 * simpson((t) => (1 - t) * Math.exp(0.09 * t), 0, 1));
  expectWithin(
    await value("MM2.BASKET", table({ Spot: 100, Vol: 0.3 }), 1, 100, 1, 0, "call", "fixings=2000"),
    black(100, 100, Math.sqrt(variance)),
    0.003,
  );
});

test("an Asian basket with jumps of no size is the lognormal one", async () => {
  const args = [
    table({ Spot: [60, 40], Vol: [0.3, 0.2], Lambda: 3, JumpVol: 1e-9 }),
    0.5,
    100,
    1,
    0.02,
    "call",
    "fixings=5",
  ];
  expectToCover(await values("MC.PRICE", "MERTON", ...args), await value("BS.BASKET", ...args), 1e-4);
});

test("jumps between fixings keep every forward", async () => {
  const assets = table({ Spot: 100, Vol: 0.1, Lambda: 2, JumpMean: -0.2, JumpVol: 0.1 });
  expectToCover(await values("MC.PRICE", "MERTON", assets, 1, 0, 1, 0, "call", "fixings=4; reduce=off"), 100);
});

test.each([
  [table({ Spot: 100, "Vol 1Y": 0.3, "Vol 2Y": 0.2 }), "", /negative forward variance.*at least 0.2121/],
  [table({ Spot: 100, Vol: 0.2, "Vol 2Y": 0.2 }), "", /both "Vol" and "Vol 2Y"/],
  [table({ Spot: 100, Vol: 0.2, "Div 1Y": 150 }), "", /leaves nothing/],
  [table({ Spot: 100, Vol: 0.2 }), "fixings=2001", /past the limit/],
  [table({ Spot: 100, Vol: 0.2 }), "fixings=900", /past the limit of 800.*MM3.BASKET/],
])("bad terms %# are refused", async (assets, options, message) => {
  expect(await errorOf("BS.BASKET", assets, 1, 100, 1, 0, "call", options)).toMatch(message);
});

describe("the proxy", () => {
  const ASSETS = table({ Spot: [60, 40], Vol: [0.1, 0.45], Yield: [0.01, 0.04] });

  test.each([
    ["MM", "MM2.BASKET"],
    ["MM2", "MM2.BASKET"],
    ["MM3", "MM3.BASKET"],
  ])("simulated as %s, gives %s", async (model, formula) => {
    const args = [RICH, 0.2, 105, 2, CURVE, "call"];
    expectToCover(await values("MC.PRICE", model, ...args, "reduce=off"), await value(formula, ...args));
  });

  test("MM.TERM gives a lone asset's own curves back, and a basket's two-moment vols", async () => {
    const own = await spill(
      "MM.TERM",
      table({ Spot: 100, Yield: 0.02, "Vol 1Y": 0.2, "Vol 2Y": 0.3 }),
      1,
      column("1Y", 2),
      0.05,
    );
    expectWithin(
      own.slice(1),
      [
        [1, 100 * Math.exp(0.03), 0.02, 0.2, 0.02, 0.2],
        [2, 100 * Math.exp(0.06), 0.02, 0.3, 0.02, Math.sqrt(0.14)],
      ],
      1e-12,
    );
    const basket = await spill("MM.TERM", ASSETS, 0.3, [[1, 3]], 0.05);
    expectWithin(
      under(basket, "Vol")[1],
      under(await spill("MM.PARAMS", ASSETS, 0.3, 3, 0.05, "moments=2"), "Vol"),
      1e-14,
    );
  });

  test("its Asian option is that on one asset with MM.TERM's vols", async () => {
    const assets = table({ Spot: [60, 40], Vol: [0.1, 0.45] });
    const [first, second] = under(await spill("MM.TERM", assets, 0.3, [[1, 2]], 0.05), "Vol");
    const exact = await value(
      "BS.BASKET",
      table({ Spot: 100, "Vol 1Y": first, "Vol 2Y": second }),
      1,
      105,
      2,
      0.05,
      "call",
      "fixings=2",
    );
    expectToCover(await values("MC.PRICE", "MM", assets, 0.3, 105, 2, 0.05, "call", "fixings=2; reduce=off"), exact);
  });

  test.each([4, 5, 6, 7, 8])("a mixture for %p moments has the basket's", async (moments) => {
    for (const [weight, expiry] of [
      [1, 1],
      [-1, 1],
      [1, 0.05],
    ]) {
      const [forwards, vols] = [[1, 0.8 * weight], [0.15, 0.3].map((vol) => vol * Math.sqrt(expiry))];
      const rows = (
        await spill(
          "MM.PARAMS",
          table({ Forward: [1, 0.8], Weight: [1, weight], Vol: [0.15, 0.3] }),
          0.3,
          expiry,
          0,
          `moments=${moments}`,
        )
      ).slice(1);
      const expand = (term) =>
        Array.from(
          { length: moments + 1 },
          (_, k) => [...Array(k)].reduce((c, __, j) => (c * (moments - j)) / (j + 1), 1) * term(k, moments - k),
        ).reduce((a, b) => a + b);
      const exact = expand(
        (k, l) =>
          forwards[0] ** k *
          forwards[1] ** l *
          Math.exp((k * (k - 1) * vols[0] ** 2 + l * (l - 1) * vols[1] ** 2) / 2 + 0.3 * k * l * vols[0] * vols[1]),
      );
      const fitted = rows.reduce(
        (total, [forward, vol, shift, sign, probability]) =>
          total +
          probability *
            expand((k, l) => (sign * forward) ** k * shift ** l * Math.exp((k * (k - 1) * vol ** 2 * expiry) / 2)),
        0,
      );
      expect(rows[0][5]).toBeLessThan(1e-3);
      expectWithin(fitted / exact, 1, 2 * rows[0][5] + 1e-7);
    }
  });

  test("six moments price a hard spread better than three", async () => {
    const args = [
      table({ Forward: [100, 90], Weight: [1, -1], Vol: [0.25, 0.3] }),
      0.6,
      column(-10, 10, 30),
      1,
      0,
      "call",
    ];
    const exact = await values("BS.BASKET", ...args);
    const miss = async (options) =>
      Math.hypot(...(await values("MM.BASKET", ...args, options)).map((price, k) => price - exact[k]));
    expect(await miss("moments=6")).toBeLessThan((await miss("moments=3")) / 2);
  });

  test("distances vanish for one asset, and KL says when it is infinite", async () => {
    expectWithin(
      (await spill("MM.DISTANCE", table({ Spot: 100, Vol: 0.3 }), 1, 2, 0)).slice(1).map((row) => row.slice(1)),
      Array(6).fill(0),
      2e-6,
    );
    const rows = await spill("MM.DISTANCE", ASSETS, 0, 3, 0);
    expect(under(rows, "KL")).toEqual([expect.any(Number), expect.any(Number), expect.stringMatching(/Infinite/)]);
    expect(under(rows, "Hellinger2")[2]).toBeLessThan(under(rows, "Hellinger2")[1]);
  });
});
