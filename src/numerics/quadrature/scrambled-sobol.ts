import { normalFromWord, normalTable } from "../normal-table";
import { scrambleKey, scrambleWord, sobolWord } from "../sobol";
import { sum, tabulate } from "../vectors";
import type { Effort, Integration, NormalIntegral } from "./integral";

const SCRAMBLES = 32;
const STANDARD_ERRORS = 4;
const SEED = 0;

export interface Sampled extends Omit<NormalIntegral, "reach"> {
  /**
   * Draw the leading axes from wider normals. The integrand then flattens in the tails, where Sobol points are weakest;
   * on smooth basket integrands this cuts the error two- to tenfold.
   */
  readonly widensTails?: boolean;
}

/** Visits points `from` up to `to` of every scramble, each with its likelihood ratio. */
function eachPoint(
  { dimension, widensTails }: Sampled,
  from: number,
  to: number,
  visit: (point: Float64Array, ratio: number, scramble: number) => void,
): void {
  const cubics = normalTable();
  const [point, words] = [new Float64Array(dimension), new Int32Array(dimension)];
  const keys = tabulate(SCRAMBLES, (scramble) =>
    new Int32Array(3 * dimension).map((_, i) => scrambleKey(SEED, scramble, Math.floor(i / 3), i % 3)),
  );
  const widths = tabulate(widensTails ? Math.min(dimension, 8) : 0, (axis) => 1 + 0.35 * 0.55 ** axis);
  const volume = widths.reduce((product, width) => product * width, 1);
  for (let index = from; index < to; index++) {
    for (let axis = 0; axis < dimension; axis++) words[axis] = sobolWord(axis, index);
    for (let scramble = 0; scramble < SCRAMBLES; scramble++) {
      const key = keys[scramble];
      for (let axis = 0; axis < dimension; axis++) {
        point[axis] = normalFromWord(
          scrambleWord(words[axis], key[3 * axis], key[3 * axis + 1], key[3 * axis + 2]),
          cubics,
        );
      }
      let logRatio = 0;
      for (let axis = 0; axis < widths.length; axis++) {
        logRatio += (point[axis] ** 2 * (1 - widths[axis] ** 2)) / 2;
        point[axis] *= widths[axis];
      }
      visit(point, widensTails ? volume * Math.exp(logRatio) : 1, scramble);
    }
  }
}

/**
 * Doubles the number of scrambled Sobol points until four standard errors fit in the tolerance. `fewest` points are
 * always used, since the spread between scrambles cannot show an event that none of them has met.
 */
export function integrateBySobol(integral: Sampled, { tolerance, budget }: Effort, fewest: number): Integration {
  const { integrand, dimension } = integral;
  // Taking a constant out keeps the noise of the likelihood ratio from multiplying it.
  const atCentre = integral.widensTails ? integrand(new Float64Array(dimension)) : 0;
  const totals = tabulate(SCRAMBLES, () => 0);
  for (let done = 0, count = 2 ** Math.max(5, Math.ceil(Math.log2(fewest / SCRAMBLES))); ; done = count, count *= 2) {
    eachPoint(
      integral,
      done,
      count,
      (point, ratio, scramble) => (totals[scramble] += atCentre + ratio * (integrand(point) - atCentre)),
    );
    const value = sum(totals) / (SCRAMBLES * count);
    const variance = sum(totals.map((total) => (total / count - value) ** 2)) / (SCRAMBLES - 1);
    const error = STANDARD_ERRORS * Math.sqrt(variance / SCRAMBLES);
    // The error seldom falls faster than 1 / points, so hopeless cases stop early.
    const pointsNeeded = SCRAMBLES * count * Math.max(2, error / tolerance);
    if (error > tolerance && pointsNeeded <= budget) continue;
    return {
      value,
      error,
      nodes: (visit) => eachPoint(integral, 0, count, (point, ratio) => visit(point, ratio / (SCRAMBLES * count))),
    };
  }
}

/** Of several forms of one integral, the place of the one whose error is least on a few thousand points. */
export function smoothestOf(forms: readonly Sampled[]): number {
  if (forms.length === 1) return 0;
  const errors = forms.map((form) => integrateBySobol(form, { tolerance: 0, budget: 0 }, 8192).error || 0);
  return errors.indexOf(Math.min(...errors));
}
