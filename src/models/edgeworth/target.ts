import type { LognormalBasket } from "../lognormal/basket";
import type { RelativeCovariance } from "../lognormal/cumulants";
import { cumulantsFromLogMoments, pairings, type CumulantOf, type Multiset } from "./tensors";

/** The law that an expansion imitates. Its means are the forwards. */
export interface Target {
  readonly covariance: RelativeCovariance;
  readonly cumulant: CumulantOf;
  basketCumulant(order: 3 | 4): number;
}

export function lognormalLogMoment({ deviations, correlation }: LognormalBasket, indices: Multiset): number {
  let total = 0;
  indices.forEach((i, k) => {
    for (let earlier = 0; earlier < k; earlier++)
      total += correlation[i][indices[earlier]] * deviations[i] * deviations[indices[earlier]];
  });
  return total;
}

export function lognormalCumulants(basket: LognormalBasket): CumulantOf {
  return cumulantsFromLogMoments((indices) => lognormalLogMoment(basket, indices));
}

export function covarianceOf(cumulant: CumulantOf, size: number): RelativeCovariance {
  return Array.from({ length: size }, (_, i) =>
    new Float64Array(size).map((__, j) => cumulant([Math.min(i, j), Math.max(i, j)])),
  );
}

/** The paper's M, which multiplies each derivative of the auxiliary density (Arismendi and De Genaro 2014, section 2). */
export function expansionCoefficients(target: CumulantOf, auxiliary: CumulantOf): CumulantOf {
  const difference: CumulantOf = (indices) => target(indices) - auxiliary(indices);
  return (indices) => difference(indices) + (indices.length === 4 ? pairings(indices, difference) : 0);
}
