import type { Market } from "../../market/market";
import type { PathModel } from "../paths";
import { lognormalBasket, type LognormalAsset } from "./basket";
import { covarianceRoot, splitFactors, steepestDirection } from "./factors";

export interface LognormalPaths {
  readonly factorCount: number;
  /** Asset by asset, the leading factor first. */
  readonly loadings: Float64Array;
  readonly drifts: readonly number[];
}

export const lognormalPaths: PathModel<Market<LognormalAsset>, LognormalPaths> = {
  describe(market, exposures) {
    const basket = lognormalBasket(market);
    const root = covarianceRoot(basket);
    const { leading, residual } = splitFactors(root, exposures, steepestDirection(root, exposures));
    const loadings = Float64Array.from(residual.flatMap((row, i) => [leading[i], ...row]));
    const drifts = basket.deviations.map((deviation) => -(deviation ** 2) / 2);
    return {
      parameters: { factorCount: 1 + residual[0].length, loadings, drifts },
      leadingLoadings: leading,
      deviations: basket.deviations,
      rarestEvent: 1,
      workPerPath: loadings.length + 30 * drifts.length,
    };
  },

  sampler({ factorCount, loadings, drifts }, batch) {
    const factors = batch.columns(factorCount);
    const logReturns = batch.columns(drifts.length);
    const coefficients = batch.constants(loadings);
    return {
      leadingNormal: factors[0],
      draw() {
        factors.forEach((factor, j) => batch.normals(factor, j));
        logReturns.forEach((out, i) => batch.combine(out, drifts[i], factors, coefficients, i * factorCount));
        return logReturns;
      },
    };
  },
};
