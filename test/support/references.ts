// Second methods, written apart from the product's: slow, plain and short.
import erfc from "@stdlib/math-base-special-erfc";

export const cdf = (x) => erfc(-x / Math.SQRT2) / 2;
export const pdf = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);

export function expectWithin(actual, expected, tolerance) {
  const [got, wanted] = [[actual].flat(2), [expected].flat(2)];
  expect(got).toHaveLength(wanted.length);
  const misses = got.flatMap((cell, i) =>
    typeof cell === "number" && Math.abs(cell - wanted[i]) <= tolerance
      ? []
      : [{ got: cell, wanted: wanted[i], tolerance }],
  );
  expect(misses).toEqual([]);
}

export function simpson(f, from, to, panels = 4000) {
  const step = (to - from) / panels;
  let total = f(from) + f(to);
  for (let i = 1; i < panels; i++) total += (i % 2 ? 4 : 2) * f(from + i * step);
  return (total * step) / 3;
}

export const overNormal = (f, panels?) => simpson((z) => f(z) * pdf(z), -12, 12, panels);

/** E[(amount · L − strike)⁺] for a unit-mean lognormal L; either may be negative. */
export function black(amount, strike, deviation) {
  if (amount < 0) return amount - strike + black(-amount, -strike, deviation);
  if (strike <= 0 || deviation === 0) return Math.max(amount - strike, 0);
  const d = Math.log(amount / strike) / deviation + deviation / 2;
  return amount * cdf(d) - strike * cdf(d - deviation);
}

/** An undiscounted call on two lognormals, conditioning on the second. */
export function twoAssetCall([a, b], [s, t], rho, strike, panels = 40_000) {
  const given = (z) =>
    black(
      a * Math.exp(rho * s * (z - (rho * s) / 2)),
      strike - b * Math.exp(t * (z - t / 2)),
      s * Math.sqrt(1 - rho * rho),
    );
  return overNormal(given, panels);
}

/** Merton's (1976) series for an undiscounted call. */
export function mertonCall(forward, strike, expiry, vol, lambda, mean, deviation) {
  const growth = Math.exp(mean + deviation ** 2 / 2);
  let [total, logWeight] = [0, -lambda * expiry];
  for (let n = 0; n < 3000; logWeight += Math.log((lambda * expiry) / ++n)) {
    const level = forward * Math.exp(n * Math.log(growth) - lambda * expiry * (growth - 1));
    total += Math.exp(logWeight) * black(level, strike, Math.sqrt(vol * vol * expiry + n * deviation ** 2));
  }
  return total;
}

/** A price and its standard error must bracket the exact price, and the error must be small enough to mean something. */
export function expectToCover([price, error]: number[], exact, slack = 0) {
  expectWithin(price, exact, 4.5 * error + slack);
  expect(error).toBeLessThan(0.01 * Math.abs(exact));
}

/** Seeded uniforms (a Park–Miller generator), with normals and gammas from them. */
export function randomSource(seed) {
  let state = seed;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const gamma = (shape) => {
    if (shape < 1) return shape === 0 ? 0 : gamma(shape + 1) * uniform() ** (1 / shape);
    for (const d = shape - 1 / 3; ;) {
      const x = normal();
      const v = (1 + x / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(uniform()) < (x * x) / 2 + d - d * v + d * Math.log(v)) return d * v;
    }
  };
  return { uniform, normal, gamma };
}

/** The mean of some draws, and its standard error. */
export function meanOf(count, draw) {
  let [total, squares] = [0, 0];
  for (let i = 0; i < count; i++) {
    const x = draw();
    [total, squares] = [total + x, squares + x * x];
  }
  return [total / count, Math.sqrt((squares / count - (total / count) ** 2) / count)];
}
