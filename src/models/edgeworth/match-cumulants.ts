// The auxiliary deviations that minimise h₃ or h₄: the sum of the norms of the expansion's coefficient tensors, in the
// units of the prices (Arismendi and De Genaro 2014, section 5.1).
import { PricingError } from "../../errors";
import { fitLeastSquares } from "../../numerics/least-squares";
import { choose, isTaping } from "../../numerics/same-choices";
import { norm, sum, tabulate, type Vector } from "../../numerics/vectors";
import type { LognormalBasket } from "../lognormal/basket";
import { expansionCoefficients, lognormalCumulants, type Target } from "./target";
import { multiplicity, multisets, productOver, type CumulantOf } from "./tensors";

const MOST_ASSETS: Readonly<Record<number, number>> = { 3: 30, 4: 12 };
const MOST_REWEIGHTINGS = 300;

function remembered(cumulant: CumulantOf): CumulantOf {
  const known = new Map<number, number>();
  return (indices) => {
    const key = indices.reduce((code, index) => 64 * code + index + 1, 0);
    return known.get(key) ?? known.set(key, cumulant(indices)).get(key) ?? NaN;
  };
}

/** A sum of norms is minimised as a sum of squares, each divided by its latest norm. `start` is the h₂ solution. */
export function matchCumulants(target: Target, start: LognormalBasket, forwards: Vector, order: number): Vector {
  const size = forwards.length;
  if (size > MOST_ASSETS[order])
    throw new PricingError(
      `options: calibrate=h${order} is limited to ${MOST_ASSETS[order]} assets. Use calibrate=h2.`,
    );
  const tensors = tabulate(order - 1, (k) =>
    multisets(size, k + 2).map((indices) => ({
      indices,
      scale: Math.sqrt(multiplicity(indices)) * productOver(indices, forwards),
    })),
  );
  const targetCumulant = remembered(target.cumulant);
  const deviationsAt = (point: Vector): Vector =>
    start.deviations.map((deviation, i) => deviation * Math.exp(point[i]));
  const entriesAt = (point: Vector): Vector[] => {
    const coefficient = expansionCoefficients(
      targetCumulant,
      remembered(lognormalCumulants({ ...start, deviations: deviationsAt(point) })),
    );
    return tensors.map((entries) => entries.map(({ indices, scale }) => scale * coefficient(indices)));
  };
  const reweighted = (from: Vector, isFirst: boolean): Vector => {
    const norms = entriesAt(from).map(norm);
    // At the h₂ solution the second-order norm can be zero, which would pin the search there.
    const weights = norms.map(
      (length) => 1 / Math.sqrt(Math.max(isFirst ? 0 : length, (isFirst ? 1 : 1e-9) * sum(norms), 1e-300)),
    );
    const residuals = (at: Vector): Vector =>
      entriesAt(at).flatMap((entries, k) => entries.map((entry) => entry * weights[k]));
    return fitLeastSquares({ residuals }, from, { iterations: 4, relativeGain: 0, negligibleCost: 0 }).point;
  };
  const objective = (point: Vector): number => sum(entriesAt(point).map(norm));
  const first = reweighted(
    forwards.map(() => 0),
    true,
  );
  // Bumps take the same number of rounds, so that the result varies smoothly with them.
  const rounds = choose(() => {
    let [point, before] = [first, objective(first)];
    for (let round = 1; round <= MOST_REWEIGHTINGS; round++) {
      point = reweighted(point, false);
      if (before - objective(point) <= 1e-10 * before) return { count: round, point };
      before = objective(point);
    }
    throw new PricingError(`options: calibrate=h${order} did not converge for these assets. Use calibrate=h2.`);
  });
  return deviationsAt(isTaping() ? tabulate(rounds.count, () => false).reduce(reweighted, first) : rounds.point);
}
