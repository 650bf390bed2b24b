// Log returns σ√t·Y, with Y multivariate Student of 2 / (q − 1) − n degrees of freedom and unit scale; for q below 1
// the same formula gives a bounded law. A Student price has no mean, so Y is cut off at a radius.
import { PricingError, show } from "../../errors";
import { integrateAdaptively } from "../../numerics/quadrature/nested-adaptive";
import { tabulate } from "../../numerics/vectors";

export interface RadialLaw {
  /** Of |Y|, up to a factor. */
  density(radius: number): number;
  readonly cutOff: number;
  /** ln E[exp(u·Y)], given |u|². */
  logMoment(squaredLength: number): number;
}

const SERIES_TERMS = 120;

export function radialLaw(q: number, size: number): RadialLaw {
  const limit = (size + 4) / (size + 2);
  if (q >= limit) {
    throw new PricingError(
      `options: q=${show(q)} has no variance for ${size} asset${size > 1 ? "s" : ""}. Use a q below (n + 4) / (n + 2) = ${show(limit, 6)}.`,
    );
  }
  const freedom = 2 / (q - 1) - size;
  const cutOff = Math.min(Math.max(12, 4 * Math.sqrt(size)), q < 1 ? Math.sqrt(-freedom) : Infinity);
  const logDensity = (radius: number): number =>
    (size > 1 ? (size - 1) * Math.log(radius) : 0) -
    (q === 1 ? radius ** 2 / 2 : Math.log1p(Math.max(radius ** 2 / freedom, -1)) / (q - 1));
  const fences = tabulate(33, (k) => (cutOff * k) / 32);
  const peak = Math.max(...fences.map(logDensity));
  const density = (radius: number): number => Math.exp(logDensity(radius) - peak);

  // E[exp(u·Y)] = Σ E[|Y|²ᵏ] · |u|²ᵏ / (4ᵏ · k! · (n/2)ₖ). The moments are those of |Y| / cutOff, which cannot overflow.
  const integrals: number[] = [];
  const integralOf = (k: number): number => {
    const weighted = (radius: number): number => density(radius) * (radius / cutOff) ** (2 * k);
    return (integrals[k] ??= integrateAdaptively(
      weighted,
      fences,
      1e-13 * integrateAdaptively(weighted, fences, Infinity).value,
    ).value);
  };
  const logMoment = (squaredLength: number): number => {
    let [factor, total] = [1, 0];
    for (let k = 1; k <= SERIES_TERMS; k++) {
      factor *= (squaredLength * cutOff ** 2) / (4 * k * (size / 2 + k - 1));
      const term = (factor * integralOf(k)) / integralOf(0);
      total += term;
      if (term <= 1e-17 * total) return Math.log1p(total);
    }
    throw new PricingError(
      "assets: vol × √expiry is too large for the q-Gaussian's moments. Check the vols and the expiry.",
    );
  };
  return { density, cutOff, logMoment };
}
