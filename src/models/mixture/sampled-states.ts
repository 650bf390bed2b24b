// For more states than can be listed: states and residual factors are sampled together, and the leading factor is
// still integrated exactly.
import { PricingError } from "../../errors";
import type { Market } from "../../market/market";
import { deviationAt, periodEnds, volBefore, type Vol } from "../../market/vol-curve";
import type { Sampled } from "../../numerics/quadrature/scrambled-sobol";
import { choose } from "../../numerics/same-choices";
import { SOBOL_DIMENSIONS } from "../../numerics/sobol";
import { sum, type Vector } from "../../numerics/vectors";
import type { LognormalBasket } from "../lognormal/basket";
import type { Factors } from "../lognormal/factors";
import { OneFactorBasket } from "../lognormal/one-factor";
import { componentPicker, type MixtureAsset } from "./mixture";

/** Each asset with its root-mean-square deviation: the lognormal basket whose factors serve every state. */
export function averageBasket({ assets, correlation, expiry }: Market<MixtureAsset>, amounts: Vector): LognormalBasket {
  const deviations = assets.map(({ components }) =>
    Math.sqrt(sum(components.map(({ probability, vol }) => probability * deviationAt(vol, expiry) ** 2))),
  );
  return { amounts, deviations, correlation };
}

/** A vol's coordinates on Helmert's orthonormal basis of time: first the whole period, then each piece against those before. */
function timeCoordinates(vol: Vol, ends: Vector): number[] {
  let integral = 0;
  const contrasts = ends.map((end, k) => {
    const [start, level] = [ends[k - 1] ?? 0, volBefore(vol, end)];
    const contrast = k === 0 ? 0 : (level - integral / start) * Math.sqrt((start * (end - start)) / end);
    integral += level * (end - start);
    return contrast;
  });
  return contrasts.with(0, integral / Math.sqrt(ends[ends.length - 1]));
}

/** Fills a one-factor basket from a point: one draw per asset, which picks its state, and then the residual factors. */
export class StateSampler {
  readonly dimension: number;
  readonly basket: OneFactorBasket;
  /** The latest point's component, per asset. */
  readonly picked: Int32Array;
  private readonly factorCount: number;
  private readonly unitLoadings: Float64Array;
  private readonly pickers: ((draw: number) => number)[];
  private readonly laws: { amount: number; coordinates: Vector; drift: number }[][];

  constructor(
    { assets, expiry }: Market<MixtureAsset>,
    { amounts, deviations }: LognormalBasket,
    { leading, residual }: Factors,
  ) {
    const ends = periodEnds(
      assets.flatMap(({ components }) => components.map(({ vol }) => vol)),
      expiry,
    );
    this.factorCount = 1 + residual[0].length;
    this.dimension = assets.length + this.factorCount * ends.length - 1;
    if (this.dimension > SOBOL_DIMENSIONS) {
      throw new PricingError(
        `assets: assets × (vol periods + 1) is past the limit of ${SOBOL_DIMENSIONS} for this method. Use fewer tenors, or MC.PRICE.`,
      );
    }
    this.unitLoadings = Float64Array.from(
      residual.flatMap((row, i) => [leading[i], ...row].map((entry) => entry && entry / deviations[i])),
    );
    this.pickers = choose(() => assets.map((asset) => componentPicker(asset, expiry)));
    this.laws = assets.map(({ components }, i) =>
      components.map(({ vol, mean }) => {
        const coordinates = timeCoordinates(vol, ends);
        const residualVariance =
          deviationAt(vol, expiry) ** 2 - (coordinates[0] * this.unitLoadings[i * this.factorCount]) ** 2;
        return { amount: amounts[i] * mean, coordinates, drift: -residualVariance / 2 };
      }),
    );
    this.basket = new OneFactorBasket(assets.length);
    this.picked = new Int32Array(assets.length);
  }

  moveTo(point: Float64Array): void {
    const { basket, factorCount, unitLoadings, laws } = this;
    for (let i = 0; i < laws.length; i++) {
      const { amount, coordinates, drift } = laws[i][(this.picked[i] = this.pickers[i](point[i]))];
      let logGrowth = drift;
      for (let piece = 0; piece < coordinates.length; piece++) {
        const first = laws.length + piece * factorCount - 1;
        let shock = 0;
        for (let j = piece === 0 ? 1 : 0; j < factorCount; j++)
          shock += unitLoadings[i * factorCount + j] * point[first + j];
        logGrowth += coordinates[piece] * shock;
      }
      basket.amounts[i] = amount * Math.exp(logGrowth);
      basket.loadings[i] = coordinates[0] * unitLoadings[i * factorCount];
    }
  }
}

/** A hedged call as a function of the sampler's point. */
export function sampledCall(
  market: Market<MixtureAsset>,
  average: LognormalBasket,
  factors: Factors,
  strike: number,
): Sampled & { sampler: StateSampler } {
  const { amounts } = average;
  const sampler = new StateSampler(market, average, factors);
  const { basket } = sampler;
  basket.amounts.set(amounts);
  basket.loadings.set(factors.leading);
  basket.call(strike);
  const deltas = factors.leading.map((loading) => basket.exerciseProbability(loading));
  const integrand = (point: Float64Array): number => {
    sampler.moveTo(point);
    let value = basket.call(strike);
    for (let i = 0; i < amounts.length; i++) value -= deltas[i] * (basket.amounts[i] - amounts[i]);
    return value;
  };
  return { integrand, sampler, dimension: sampler.dimension };
}
