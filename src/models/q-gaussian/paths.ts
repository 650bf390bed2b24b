import type { Market } from "../../market/market";
import { QUANTILE_ACCURACY, quantileTable } from "../../numerics/quantile-table";
import { tabulate } from "../../numerics/vectors";
import { lognormalBasket, type LognormalAsset } from "../lognormal/basket";
import { correlatedFactors, type CorrelatedFactors } from "../lognormal/paths";
import { holdingsOf, type PathModel } from "../paths";
import { radialLaw } from "./q-gaussian";

export interface QGaussianSettings {
  readonly q: number;
  /** False keeps the paper's lognormal drift, under which the means miss the forwards. */
  readonly martingale?: boolean;
}

export interface QGaussianPaths extends CorrelatedFactors {
  readonly radii: Float64Array;
  readonly deviations: readonly number[];
  readonly drifts: readonly number[];
}

/** Y is a radius from its table, times the direction of as many normals as there are assets. */
export const qGaussianPaths: PathModel<Market<LognormalAsset>, QGaussianSettings, QGaussianPaths> = {
  describe(market, exposures, { q, martingale = true }) {
    const { deviations, correlation } = lognormalBasket(market);
    const { density, cutOff, logMoment } = radialLaw(q, deviations.length);
    const factors = correlatedFactors(correlation, deviations, exposures);
    const drifts = deviations.map((deviation) => (martingale ? -logMoment(deviation ** 2) : -(deviation ** 2) / 2));
    return {
      parameters: { ...factors, radii: quantileTable(density, 0, cutOff), deviations, drifts },
      holdings: holdingsOf(market),
      deviations: deviations.map((deviation) =>
        Math.sqrt(Math.max(logMoment(4 * deviation ** 2) - 2 * logMoment(deviation ** 2), 0)),
      ),
      hasUnknownMeans: !martingale,
      accuracy: QUANTILE_ACCURACY,
      workPerPath: factors.loadings.length + 40 * deviations.length,
    };
  },

  sampler({ factorCount, loadings, radii, deviations, drifts }, batch) {
    const [normals, logReturns] = [batch.columns(deviations.length), batch.columns(deviations.length)];
    const factors = tabulate(factorCount, (j) => normals[j]);
    const [radius, length] = batch.columns(2);
    const [coefficients, table] = [batch.constants(loadings), batch.constants(radii)];
    return {
      draw(observe) {
        batch.fill(length, 0);
        normals.forEach((normal, j) => {
          batch.normals(normal, j + 1);
          batch.addProduct(length, normal, normal);
        });
        batch.sqrt(length, length);
        batch.normals(radius, 0);
        batch.quantiles(radius, radius, table);
        batch.divide(radius, radius, length);
        logReturns.forEach((out, i) => {
          batch.combine(out, 0, factors, coefficients, i * factorCount);
          batch.multiply(out, out, radius);
          batch.affine(out, out, deviations[i], drifts[i]);
        });
        observe(0, logReturns);
      },
    };
  },
};
