// Integrates over the residual factors by ever costlier methods, until one of them meets the tolerance.
import type { Estimate, Integrator, NormalIntegral } from "../../numerics/quadrature/integral";
import { integrateNested } from "../../numerics/quadrature/nested-adaptive";
import { integrateBySobol, smoothestOf, withWiderTails, type Sampled } from "../../numerics/quadrature/scrambled-sobol";
import { integrateOnSparseGrid, SPARSE_GRID_DIMENSIONS } from "../../numerics/quadrature/sparse-grid";
import { integrateOnTensorGrid } from "../../numerics/quadrature/tensor-grid";
import type { Factors } from "./factors";

/** Undiscounted amounts. */
export interface Accuracy {
  readonly tolerance: number;
  readonly notional: number;
}

/** Evaluations for a quick and for a thorough tensor grid, by dimension. */
const TENSOR_BUDGETS = [[], [400, 4e3], [8e3, 2e5], [5e4, 3e6], [1e5, 3e6], [2e5, 3e6]];
const NESTED_DIMENSIONS = 3;

/** The last resort, on whichever form of the integral suits it best. It gives up after some tens of seconds. */
export function sampleToTolerance(forms: readonly Sampled[], assetCount: number, accuracy: Accuracy): Estimate {
  const { tolerance, notional } = accuracy;
  const budget = 2e10 / (assetCount * (assetCount + 100));
  // Enough points to meet any outcome that is likely enough to matter.
  const fewest = Math.min((0.05 * notional) / tolerance, budget / 8);
  return integrateBySobol(smoothestOf(forms), { tolerance, budget }, fewest);
}

function* attempts(
  splits: readonly Factors[],
  integrals: readonly NormalIntegral[],
  accuracy: Accuracy,
): Generator<Estimate> {
  const dimension = Math.max(...integrals.map((integral) => integral.dimension));
  function* tryOn(candidates: readonly NormalIntegral[], integrate: Integrator, budget: number): Generator<Estimate> {
    for (const integral of candidates) yield integrate(integral, { tolerance: accuracy.tolerance, budget });
  }
  if (dimension < TENSOR_BUDGETS.length) {
    const [quick, thorough] = TENSOR_BUDGETS[dimension];
    yield* tryOn(integrals, integrateOnTensorGrid, quick);
    yield* tryOn(integrals.toReversed(), integrateOnTensorGrid, thorough);
    if (dimension <= NESTED_DIMENSIONS) yield* tryOn(integrals, integrateNested, 1e7);
  } else if (dimension <= SPARSE_GRID_DIMENSIONS && splits[0].isMonotone) {
    // A sparse grid is blind to a ridge off its axes. There is none when the steepest split is itself monotone.
    yield* tryOn([integrals[0]], integrateOnSparseGrid, 1e5);
  }
  yield sampleToTolerance(integrals.map(withWiderTails), splits[0].leading.length, accuracy);
}

/** `conditional` gives the value as a function of a split's residual factors. The caller must check the error. */
export function integrateOverSplits(
  splits: readonly Factors[],
  conditional: (factors: Factors) => NormalIntegral,
  accuracy: Accuracy,
): Estimate {
  const integrals = splits.map(conditional);
  const closedForm = integrals.find(({ dimension }) => dimension === 0);
  if (closedForm) return { value: closedForm.integrand(new Float64Array(0)), error: 0 };
  let best: Estimate = { value: NaN, error: Infinity };
  for (const attempt of attempts(splits, integrals, accuracy)) {
    if (attempt.error < best.error) best = attempt;
    if (best.error <= accuracy.tolerance) break;
  }
  return best;
}
