import { normalFromWord, normalTable } from "../normal-table";
import { scrambleKey, scrambleWord, sobolWord } from "../sobol";
import { sum, tabulate } from "../vectors";
import type { Effort, Estimate, Integrand, NormalIntegral } from "./integral";

const SCRAMBLES = 32;
const STANDARD_ERRORS = 4;
const SEED = 0;

export type Sampled = Omit<NormalIntegral, "reach">;

/**
 * The same integral, drawn from normals that are wider on the leading axes. The integrand then flattens in the tails,
 * where Sobol points are weakest; on smooth basket integrands this cuts the error two- to tenfold.
 */
export function withWiderTails({ integrand, dimension }: Sampled): Sampled {
  const widths = tabulate(Math.min(dimension, 8), (axis) => 1 + 0.35 * 0.55 ** axis);
  const volume = widths.reduce((product, width) => product * width, 1);
  const stretched = new Float64Array(dimension);
  const atCentre = integrand(stretched);
  const reweighted: Integrand = (point) => {
    stretched.set(point);
    let logRatio = 0;
    for (let axis = 0; axis < widths.length; axis++) {
      stretched[axis] *= widths[axis];
      logRatio += (point[axis] ** 2 - stretched[axis] ** 2) / 2;
    }
    return atCentre + (integrand(stretched) - atCentre) * volume * Math.exp(logRatio);
  };
  return { integrand: reweighted, dimension };
}

/**
 * Doubles the number of scrambled Sobol points until four standard errors fit in the tolerance. `fewest` points are
 * always used, since the spread between scrambles cannot show an event that none of them has met.
 */
export function integrateBySobol(
  { integrand, dimension }: Sampled,
  { tolerance, budget }: Effort,
  fewest: number,
): Estimate {
  const cubics = normalTable();
  const point = new Float64Array(dimension);
  const words = new Int32Array(dimension);
  const keys = tabulate(SCRAMBLES, (scramble) =>
    new Int32Array(3 * dimension).map((_, i) => scrambleKey(SEED, scramble, Math.floor(i / 3), i % 3)),
  );
  const totals = keys.map(() => 0);
  let index = 0;
  for (let count = 2 ** Math.max(5, Math.ceil(Math.log2(fewest / SCRAMBLES))); ; count *= 2) {
    for (; index < count; index++) {
      for (let axis = 0; axis < dimension; axis++) words[axis] = sobolWord(axis, index);
      keys.forEach((key, scramble) => {
        for (let axis = 0; axis < dimension; axis++) {
          const word = scrambleWord(words[axis], key[3 * axis], key[3 * axis + 1], key[3 * axis + 2]);
          point[axis] = normalFromWord(word, cubics);
        }
        totals[scramble] += integrand(point);
      });
    }
    const value = sum(totals) / (SCRAMBLES * count);
    const variance = sum(totals.map((total) => (total / count - value) ** 2)) / (SCRAMBLES - 1);
    const error = STANDARD_ERRORS * Math.sqrt(variance / SCRAMBLES);
    // The error seldom falls faster than 1 / points, so hopeless cases stop early.
    const pointsNeeded = SCRAMBLES * count * Math.max(2, error / tolerance);
    if (!(error > tolerance) || pointsNeeded > budget) return { value, error };
  }
}

/** Of several forms of one integral, the one whose error is least on a few thousand points. */
export function smoothestOf(forms: readonly Sampled[]): Sampled {
  if (forms.length === 1) return forms[0];
  const errors = forms.map((form) => integrateBySobol(form, { tolerance: 0, budget: 0 }, 8192).error || 0);
  return forms[errors.indexOf(Math.min(...errors))];
}
