import { black, expectToCover, expectWithin, meanOf, randomSource, simpson } from "../../support/references";
import { errorOf, spill, table, under, value, values } from "../../support/worksheet";

const COLUMNS = {
  Spot: [60, 40],
  Yield: [0.01, 0],
  Vol: [0.2, 0.3],
  Theta: [-0.15, -0.05],
  Nu: [0.3, 0.15],
  Psi: [0.1, 0.05],
  Drift: [0.08, 0.1],
};
const PAIR = table(COLUMNS);

/** Black's formula, averaged over the gamma clock in the variable ln G. */
function overClock(vol, theta, nu, expiry, strike) {
  const [shape, omega] = [expiry / nu, Math.log1p(-nu * (theta + (vol * vol) / 2)) / nu];
  const put = (time) =>
    black(-100 * Math.exp(omega * expiry + (theta + (vol * vol) / 2) * time), -strike, vol * Math.sqrt(time));
  const density = (y) => Math.exp(shape * (y - Math.expm1(y)));
  const [from, to] = [
    shape > 3 ? -12 / Math.sqrt(shape) - 40 / shape : -70,
    Math.log(1 + 12 / Math.sqrt(shape) + 50 / shape),
  ];
  const atom = density(from) / shape;
  return (
    (simpson((y) => put(expiry * Math.exp(y)) * density(y), from, to, 20_000) + atom * put(0)) /
    (simpson(density, from, to, 20_000) + atom)
  );
}

describe.each([1 / 365, 0.1, 1, 30])("over %p years", (expiry) => {
  test.each([0.001, 0.05, 0.5, 2])("with Nu = %p, one asset agrees with quadrature over its clock", async (Nu) => {
    for (const Theta of [-0.2, 0, 0.15]) {
      const pinned = 100 * (1 - Nu * (Theta + 0.02)) ** (expiry / Nu);
      const strikes = [
        pinned,
        ...[-2, -0.2, 0, 0.01, 3].map((distance) => 100 * Math.exp(0.2 * distance * Math.sqrt(expiry))),
      ];
      const prices = await values(
        "WVG.GEOMETRIC",
        table({ Forward: 100, Vol: 0.2, Theta, Nu }),
        1,
        [strikes],
        expiry,
        0,
        "put",
      );
      expectWithin(
        prices,
        strikes.map((strike) => overClock(0.2, Theta, Nu, expiry, strike)),
        1e-8,
      );
    }
  });
});

test("its limits: a normal part alone, a clock with no noise, and the Laplace law", async () => {
  const price = (columns, strike) => value("WVG.GEOMETRIC", table({ Forward: 100, ...columns }), 1, strike, 1, 0);
  expectWithin(await price({ Vol: 0, Nu: 1, Psi: 0.25 }, 110), black(100, 110, 0.25), 1e-11);
  expectWithin(await price({ Vol: 0.25, Nu: 1e-6 }, 110), black(100, 110, 0.25), 1e-5);
  const scale = 0.2 / Math.SQRT2;
  const level = 100 * (1 - scale * scale);
  expectWithin(
    await price({ Vol: 0.2, Nu: 1 }, 120),
    ((120 * scale) / (2 * (1 - scale))) * (120 / level) ** (-1 / scale),
    1e-11,
  );
  expect(await price({ Vol: 0, Theta: -0.1, Nu: 1 }, 111)).toBe(0);
});

test.each(["", "nu0=0.5; normalcorr=-0.3", "measure=deflator", "measure=esscher"])(
  "with %p, closed forms agree with simulation",
  async (options) => {
    for (const [formula, Weight, strike, payoff] of [
      ["WVG.GEOMETRIC", [2, 1], 54, "geometric"],
      ["WVG.BASKET", [1, 1], 95, "basket"],
      ["WVG.BASKET", [1, -1], 25, "basket"],
    ] as const) {
      const args = [table({ ...COLUMNS, Weight }), 0.5, strike, 0.7, 0.03, "call"];
      expectToCover(
        await values("MC.PRICE", "WVG", ...args, `${options}; payoff=${payoff}; paths=1048576`),
        await value(formula, ...args, options),
        2e-3,
      );
    }
  },
);

test.each([
  [1 / 365, 2],
  [30, 0.001],
  [30, 0.5],
])("over %p years with Nu = %p, a basket of two clones is the asset", async (expiry, Nu) => {
  const columns = { Vol: 0.15, Theta: -0.1, Nu };
  const exact = await value("WVG.GEOMETRIC", table({ Forward: 100, ...columns }), 1, 100, expiry, 0);
  expectWithin(await value("WVG.BASKET", table({ Forward: [70, 30], ...columns }), 1, 100, expiry, 0), exact, 2e-3);
});

describe.each(["deflator", "esscher"])("under the real-world measure, with the %s", (measure) => {
  const [rate, nu0, rho] = [0.03, 0.4, 0.5];
  const options = `nu0=${nu0}; measure=${measure}`;

  /** Eqs. 3.4 and 6.1, over a year. */
  function drawReturns({ normal, gamma }) {
    const clock = nu0 * gamma(1 / nu0);
    const [common, plain] = [normal(), normal()].map((first) => [
      first,
      rho * first + Math.sqrt(1 - rho * rho) * normal(),
    ]);
    return COLUMNS.Nu.map((nu, i) => {
      const [shared, own] = [(nu / nu0) * clock, nu * gamma(1 / nu - 1 / nu0)];
      return (
        COLUMNS.Theta[i] * (shared + own) +
        COLUMNS.Vol[i] * (Math.sqrt(shared) * common[i] + Math.sqrt(own) * normal()) +
        COLUMNS.Psi[i] * plain[i]
      );
    });
  }

  test("the deflator prices the bond, each asset and the option", async () => {
    const deflator = await spill("WVG.DEFLATOR", PAIR, rho, rate, options);
    const [[alpha], betas, omegas, growths] = ["Alpha", "Beta", "Omega", "Growth"].map((heading) =>
      under(deflator, heading),
    );
    const random = randomSource(5);
    const deflated = (payoff) =>
      meanOf(300_000, () => {
        const x = drawReturns(random);
        return (
          Math.exp(-alpha - betas[0] * x[0] - betas[1] * x[1]) *
          payoff(COLUMNS.Spot.map((spot, i) => spot * Math.exp(growths[i] - omegas[i] + x[i])))
        );
      });
    expectToCover(
      deflated(() => 1),
      Math.exp(-rate),
    );
    for (const i of [0, 1])
      expectToCover(
        deflated((prices) => prices[i]),
        COLUMNS.Spot[i] * Math.exp(-COLUMNS.Yield[i]),
      );
    expectToCover(
      deflated(([a, b]) => Math.max(Math.sqrt(a * b) - 48, 0)),
      await value("WVG.GEOMETRIC", PAIR, rho, 48, 1, rate, "call", options),
    );
    if (measure === "esscher") expectWithin(growths, COLUMNS.Drift, 1e-10);
  });

  test("returns have the stated correlation", async () => {
    const random = randomSource(6);
    const [covariance, error] = meanOf(300_000, () =>
      drawReturns(random).reduce((product, x, i) => product * (x - COLUMNS.Theta[i]), 1),
    );
    const scale = Math.sqrt(
      [0, 1].reduce(
        (product, i) => product * (COLUMNS.Nu[i] * COLUMNS.Theta[i] ** 2 + COLUMNS.Vol[i] ** 2 + COLUMNS.Psi[i] ** 2),
        1,
      ),
    );
    expectWithin(
      (await spill("WVG.CORRELATION", PAIR, rho, `nu0=${nu0}`))[0][1],
      covariance / scale,
      (4 * error) / scale,
    );
  });
});

test.each([
  [{ Nu: [0.3, 0] }, "", /condition Nu > 0/],
  [{}, "nu0=0.2", /condition nu0 ≥ every Nu/],
  [{ Theta: [4, 0] }, "", /condition Nu × \(Theta \+ Vol² \/ 2\) < 1/],
  [{ Weight: [-40, 41] }, "", /condition that C\(weights\) be finite/],
  [{ Drift: null }, "measure=esscher", /Add a Drift column/],
  [{ Vol: [0.2, 0] }, "measure=deflator", /positive vols/],
  [{ Vol: [0.03, 0.6], Theta: [-0.3, 0.3] }, "measure=deflator", /condition that C\(−β\)/],
])("%j with %p names the broken condition", async (columns, options, message) => {
  expect(await errorOf("WVG.GEOMETRIC", table({ ...COLUMNS, ...columns }), 0.9, 50, 1, 0, "call", options)).toMatch(
    message,
  );
});
