import { PricingError } from "../../errors";
import type { Matrix } from "../../numerics/matrices";
import type { Vector } from "../../numerics/vectors";
import type { RelativeCovariance } from "../lognormal/cumulants";

const MOST_SWEEPS = 2000;

/**
 * The auxiliary deviations (vol × √expiry) that minimise h₂, the distance between the two covariance matrices of
 * prices, with correlation fixed (Arismendi and De Genaro 2014, section 5.1). The start, eq. 18, is the answer when
 * correlations are zero; from there Gauss–Newton steps move one asset at a time.
 */
export function matchCovariance(forwards: Vector, correlation: Matrix, target: RelativeCovariance): number[] {
  const deviations = target.map((row, i) => Math.sqrt(Math.log1p(row[i])));
  const gaussNewtonStep = (i: number): number => {
    let [gradient, curvature] = [0, 0];
    deviations.forEach((other, j) => {
      const covariance = Math.expm1(correlation[i][j] * deviations[i] * other);
      const slope = (1 + covariance) * correlation[i][j] * other * (i === j ? 2 : 1);
      const weight = (forwards[j] / forwards[i]) ** 2 * (i === j ? 1 : 2);
      gradient += weight * slope * (covariance - target[i][j]);
      curvature += weight * slope * slope;
    });
    return curvature > 0 ? -gradient / curvature : 0;
  };
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    // Full steps can overshoot for ever when the residuals are large, so late sweeps are damped.
    const damping = sweep < 100 ? 1 : 0.25;
    let largestMove = 0;
    deviations.forEach((deviation, i) => {
      deviations[i] = Math.max(deviation + damping * gaussNewtonStep(i), deviation / 2);
      largestMove = Math.max(largestMove, Math.abs(deviations[i] - deviation));
    });
    if (largestMove < 1e-13) return deviations;
  }
  throw new PricingError("options: calibrate=h2 did not converge for these assets. Use calibrate=none.");
}
