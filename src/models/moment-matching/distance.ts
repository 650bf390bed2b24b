// How far the proxies' densities are from each other and from the basket's (Brigo et al. 2002, sections 7 and 8).
import { PricingError } from "../../errors";
import type { Market } from "../../market/market";
import { integrateAdaptively } from "../../numerics/quadrature/nested-adaptive";
import { sum } from "../../numerics/vectors";
import { lognormalBasket, withDividendVols, type LognormalAsset } from "../lognormal/basket";
import { ExactEngine } from "../lognormal/exact-engine";
import { averageCumulants } from "./average-moments";
import { matchCumulants, unpackProxy } from "./moment-matching";
import { shiftedLognormalLogDensity, type ShiftedLognormal } from "./shifted-lognormal";

export interface Distance {
  /** Kullback–Leibler information. Null where it is infinite: the first density has mass where the second has none. */
  readonly information: number | null;
  /** 2 − 2∫√(pq), which is what the paper's tables show. */
  readonly squaredHellinger: number;
}

interface Law {
  readonly lowest: number;
  readonly highest: number;
  logDensity(level: number): number;
}

const TOLERANCE = 1e-6;
const MOST_ASSETS = 12;
/** Past these the integrals take minutes, and seldom converge. */
const [LARGEST_DEVIATION, MOST_DENSITIES] = [1.5, 2000];

const notConverged = (): PricingError =>
  new PricingError("assets: the distance between the densities did not converge. Check the vols and the correlation.");

function proxyLaw(proxy: ShiftedLognormal): Law {
  const { shift, sign } = unpackProxy(proxy);
  // Rounding can leave a shift where the basket is exactly lognormal.
  const edge = Math.abs(shift) < 1e-9 * Math.abs(proxy.mean) ? 0 : shift;
  return {
    lowest: sign > 0 ? edge : -Infinity,
    highest: sign > 0 ? Infinity : edge,
    logDensity: (level) => shiftedLognormalLogDensity(proxy, level),
  };
}

function trueLaw(market: Market<LognormalAsset>, deviation: number): Law {
  const basket = lognormalBasket(market);
  if (basket.deviations.some((own) => own > LARGEST_DEVIATION))
    throw new PricingError(
      `assets: for distances, Vol × √expiry is limited to ${LARGEST_DEVIATION}. Use a shorter expiry.`,
    );
  const engine = new ExactEngine(basket);
  const known = new Map<number, number>();
  const bound = (side: number): number =>
    basket.amounts.some((amount, i) => side * amount > 0 && basket.deviations[i] > 0)
      ? side * Infinity
      : sum(basket.amounts.filter((_, i) => basket.deviations[i] === 0));
  const density = (level: number): number => {
    if (known.size > MOST_DENSITIES) throw notConverged();
    const tolerance = 1e-6 / Math.max(deviation, Math.abs(level - engine.forward));
    const { value, error } = engine.density(level, tolerance);
    if (error <= tolerance) return value;
    throw new PricingError(
      "correlation: the basket's density did not converge, as can happen near ±1. Use a weaker correlation.",
    );
  };
  return {
    lowest: bound(-1),
    highest: bound(1),
    logDensity: (level) => known.get(level) ?? known.set(level, Math.log(density(level))).get(level) ?? NaN,
  };
}

/** In the order: three moments against two, true against two, true against three. */
export function proxyDistances(quoted: Market<LognormalAsset>): Distance[] {
  if (quoted.assets.length > MOST_ASSETS)
    throw new PricingError(`assets: distances are limited to ${MOST_ASSETS} assets. Use fewer.`);
  const market = withDividendVols(quoted, {});
  const cumulants = averageCumulants(market, 1, true);
  const [twoMoments, threeMoments] = [2, 3].map((moments) => matchCumulants(market, cumulants, moments));
  if (twoMoments.scale === 0)
    throw new PricingError("expiry: with a zero expiry or vol the basket has no density. Make both positive.");
  const [two, three, exact] = [proxyLaw(twoMoments), proxyLaw(threeMoments), trueLaw(market, twoMoments.scale)];
  // Levels are mean + width · sinh(t), which reaches far into a lognormal's tail in a short range of t.
  const { mean, scale, variation } = twoMoments;
  const width = scale / Math.sqrt(1 + variation ** 2);
  const reach = 3 + 7 * Math.sqrt(Math.log1p(threeMoments.variation ** 2));
  const edges = [two, three]
    .flatMap(({ lowest, highest }) => [lowest, highest])
    .map((level) => Math.asinh((level - mean) / width));
  const fences = [...new Set([-reach, -2, -1, 0, 1, 2, reach, ...edges.filter((t) => Math.abs(t) < reach)])].sort(
    (one, other) => one - other,
  );

  const between = (p: Law, q: Law): Distance => {
    const integrate = (term: (logP: number, logQ: number) => number): number => {
      const integrand = (t: number): number => {
        const level = mean + width * Math.sinh(t);
        const logP = level > p.lowest && level < p.highest ? p.logDensity(level) : -Infinity;
        return logP === -Infinity ? 0 : term(logP, q.logDensity(level)) * width * Math.cosh(t);
      };
      const { value, error } = integrateAdaptively(integrand, fences, TOLERANCE);
      if (error <= 100 * TOLERANCE) return value;
      throw notConverged();
    };
    const isInfinite = p.lowest < q.lowest || p.highest > q.highest;
    return {
      information: isInfinite
        ? null
        : Math.max(
            integrate((logP, logQ) => Math.exp(logP) * (logP - logQ)),
            0,
          ),
      squaredHellinger: Math.max(2 - 2 * integrate((logP, logQ) => Math.exp((logP + logQ) / 2)), 0),
    };
  };
  return [between(three, two), between(exact, two), between(exact, three)];
}
