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

export interface Integration extends Estimate {
  /** The rule that it settled on, for integrating something similar. */
  readonly nodes?: Nodes;
}

/** Computes the expectation of an integrand. */
export type Integrator = (integral: NormalIntegral, effort: Effort) => Integration;

/** Visits each node of a rule with its weight. The weights sum to about 1. */
export type Nodes = (visit: (point: Float64Array, weight: number) => void) => void;

export function sumOver(nodes: Nodes, integrand: Integrand): number {
  let [total, weights] = [0, 0];
  nodes((point, weight) => {
    total += weight * integrand(point);
    weights += weight;
  });
  return total / weights;
}
