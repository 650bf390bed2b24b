// Given the n + 1 clocks the assets are lognormal, so the exact engine's one-factor step applies, along the direction
// in which that basket is steepest. Clocks and the other factors are sampled.
import { forwardAmounts, forwardNotional, type Market } from "../../market/market";
import { intrinsicValue, type OptionStrip } from "../../market/option";
import { CHOLESKY_RIDGE, cholesky, type Matrix } from "../../numerics/matrices";
import type { Estimate } from "../../numerics/quadrature/integral";
import type { Sampled } from "../../numerics/quadrature/scrambled-sobol";
import { quantileOf } from "../../numerics/quantile-table";
import { dot, sum, type Vector } from "../../numerics/vectors";
import { notConverged } from "../lognormal/exact-engine";
import { sampleToTolerance } from "../lognormal/integration-ladder";
import { OneFactorBasket } from "../lognormal/one-factor";
import { logClockTable } from "./clocks";
import { fourierTimeValue } from "./fourier";
import { project, type VarianceGammaAsset } from "./law";
import { pricingLaw, type PricingLaw, type VarianceGammaSettings } from "./measure";
import { checkClockCount, tailDeviations } from "./paths";

const DEFAULT_TOLERANCE = 2e-5;

/** Some independent normals, which move the assets by `root`, times √(the clock). The normal part has no clock. */
interface Source {
  readonly table?: Float64Array;
  readonly drifts: Vector;
  /** A row per normal, a column per asset from `firstAsset` on. */
  readonly root: Matrix;
  readonly firstAsset: number;
}

function sourcesOf({ process }: PricingLaw, expiry: number): Source[] {
  const rootOf = (deviations: Vector, correlation: Matrix): Matrix => {
    const lower = cholesky(correlation, CHOLESKY_RIDGE) ?? [];
    return deviations.map((_, j) => deviations.map((deviation, i) => deviation * (lower[i][j] ?? 0)));
  };
  const { common, correlation, own, normalVols, normalCorrelation } = process;
  const normal = {
    drifts: [],
    root: rootOf(
      normalVols.map((vol) => vol * Math.sqrt(expiry)),
      normalCorrelation,
    ),
    firstAsset: 0,
  };
  return [
    {
      table: logClockTable(common, expiry),
      drifts: common.drifts,
      root: rootOf(common.deviations, correlation),
      firstAsset: 0,
    },
    ...own.flatMap((clock, i) =>
      clock.rate > 0
        ? [{ table: logClockTable(clock, expiry), drifts: clock.drifts, root: [clock.deviations], firstAsset: i }]
        : [],
    ),
    ...(normalVols.some((vol) => vol > 0) ? [normal] : []),
  ];
}

function hedgedCall(
  sources: readonly Source[],
  amounts: Vector,
  drifts: Vector,
  tails: Vector,
  strike: number,
): Sampled {
  const size = amounts.length;
  const clockCount = sources.filter(({ table }) => table).length;
  const gradients = sources.map(({ root, firstAsset }) => root.map((row) => dot(row, amounts.slice(firstAsset))));
  const basket = new OneFactorBasket(size);
  const [logs, pulls] = [new Float64Array(size), new Float64Array(size)];

  const callAt = (point: Float64Array): number => {
    logs.set(drifts);
    pulls.fill(0);
    let [steepness, along, next] = [0, 0, clockCount];
    sources.forEach(({ table, drifts: perTime, root, firstAsset }, s) => {
      const time = table ? Math.exp(quantileOf(table, point[s])) : 1;
      const rootTime = Math.sqrt(time);
      for (let i = 0; i < perTime.length; i++) logs[firstAsset + i] += perTime[i] * time;
      for (let j = 0; j < root.length; j++) {
        const [row, shock, gradient] = [root[j], rootTime * point[next++], gradients[s][j]];
        steepness += time * gradient * gradient;
        along += gradient * shock;
        for (let i = j; i < row.length; i++) {
          logs[firstAsset + i] += row[i] * shock;
          pulls[firstAsset + i] += row[i] * time * gradient;
        }
      }
    });
    // Take the steepest direction's normal out of the draw, and integrate it instead.
    const length = Math.sqrt(steepness) || 1;
    for (let i = 0; i < size; i++) {
      const loading = (basket.loadings[i] = pulls[i] / length);
      basket.amounts[i] = amounts[i] * Math.exp(logs[i] + loading * (loading / 2 - along / length));
    }
    return basket.call(strike);
  };
  const dimension = clockCount + sum(sources.map(({ root }) => root.length));
  // The deltas are averaged over slow and fast common clocks: on a short expiry the median clock hardly moves.
  const deltas = amounts.map(() => 0);
  for (const draw of [0, 1, 2]) {
    callAt(new Float64Array(dimension).fill(draw, 0, clockCount));
    deltas.forEach((_, i) => (deltas[i] += basket.exerciseProbability(basket.loadings[i]) / 3));
  }
  const hedges = deltas.map((delta, i) => (tails[i] > 1 ? Number(amounts[i] > 0) : delta));
  return {
    dimension,
    integrand: (point) =>
      hedges.reduce((value, hedge, i) => value - hedge * (basket.amounts[i] - amounts[i]), callAt(point)),
  };
}

export function priceVarianceGammaBasket(
  market: Market<VarianceGammaAsset>,
  { strikes, type }: OptionStrip,
  settings: VarianceGammaSettings,
): Estimate[] {
  checkClockCount(market);
  const { expiry, discount } = market;
  const law = pricingLaw(market, settings);
  const amounts = forwardAmounts(market);
  const forward = sum(amounts);
  const notional = forwardNotional(market);
  const tolerance = (settings.tolerance ?? DEFAULT_TOLERANCE) * notional;
  const isClosedForm = amounts.length === 1 || expiry === 0;
  const sources = isClosedForm ? [] : sourcesOf(law, expiry);

  const timeValue = (strike: number): Estimate => {
    if (isClosedForm)
      return {
        value:
          Math.abs(forward) *
          fourierTimeValue(
            project(
              law.process,
              amounts.map(() => 1),
            ),
            expiry,
            strike / forward,
          ),
        error: 0,
      };
    const side = strike < forward ? -1 : 1;
    const drifts = law.compensators.map((omega) => -omega * expiry);
    const form = hedgedCall(
      sources,
      amounts.map((amount) => side * amount),
      drifts,
      tailDeviations(law, expiry),
      side * strike,
    );
    return sampleToTolerance([form], amounts.length, { tolerance, notional: 10 * notional, costPerPoint: 2 });
  };
  return strikes.map((strike) => {
    const { value, error } = timeValue(strike);
    if (!(error <= tolerance)) throw notConverged(tolerance, error);
    return { value: discount * (intrinsicValue(forward, strike, type) + Math.max(value, 0)), error: discount * error };
  });
}
