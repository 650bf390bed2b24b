/** A function of independent standard normal variables. It must not keep or change `point`. */
export type Integrand = (point: Float64Array) => number;

export interface NormalIntegral {
  readonly integrand: Integrand;
  readonly dimension: number;
  /** Per axis, the distance from zero beyond which the weighted integrand is negligible. */
  readonly reach: readonly number[];
}

export interface Effort {
  /** Absolute. */
  readonly tolerance: number;
  /** Evaluations of the integrand, roughly. */
  readonly budget: number;
}

export interface Estimate {
  readonly value: number;
  /** A cautious estimate. The method has converged when this is within the tolerance. */
  readonly error: number;
}

/** Computes the expectation of an integrand. */
export type Integrator = (integral: NormalIntegral, effort: Effort) => Estimate;
