// Algebra on Gram/Charlier coefficients. With M(t) = Σ cⱼ·tʲ, a variable's moment function is exp(t² / 2) · M(t).
import { PricingError } from "../../errors";
import { normalCdf, normalDensity } from "../../numerics/normal";
import { norm, type Vector } from "../../numerics/vectors";

/** √(170!) still fits in a double, with room for a Hermite polynomial's growth. */
const HIGHEST_DEGREE = 160;

export const ROOT_FACTORIALS = [1];
for (let j = 1; j <= HIGHEST_DEGREE; j++) ROOT_FACTORIALS.push(ROOT_FACTORIALS[j - 1] * Math.sqrt(j));

/** ln E[exp(t·Z)] */
export function logMomentOf(coefficients: Vector, t: number): number {
  return (t * t) / 2 + Math.log(coefficients.reduceRight((total, coefficient) => total * t + coefficient, 0));
}

/** The coefficients of Z − t under the measure that exp(t·Z) defines (Schlögl 2012, eq. 15). c₁ and c₂ do not stay zero. */
export function tilted(coefficients: Vector, t: number): Vector {
  const shifted = [...coefficients];
  for (let from = 0; from < shifted.length; from++) {
    for (let j = shifted.length - 2; j >= from; j--) shifted[j] += t * shifted[j + 1];
  }
  return shifted.map((coefficient) => coefficient / shifted[0]);
}

/** The coefficients of Σ βₖ·Zₖ / |β| for independent Zₖ: Lemma 8, which is the product of the polynomials Mₖ(βₖ·t / |β|). */
export function linearCombination(factors: readonly Vector[], loadings: Vector): Vector {
  const length = norm(loadings);
  let product = [1];
  let isCut = false;
  factors.forEach((factor, k) => {
    if (!loadings[k]) return;
    const degree = product.length + factor.length - 2;
    isCut ||= degree > HIGHEST_DEGREE;
    const next = Array<number>(Math.min(degree, HIGHEST_DEGREE) + 1).fill(0);
    for (let j = 0, power = 1; j < factor.length; j++, power *= loadings[k] / length) {
      if (factor[j] === 0) continue;
      for (let i = 0; i < product.length && i + j < next.length; i++) next[i + j] += product[i] * factor[j] * power;
    }
    product = next;
  });
  if (
    isCut &&
    product.some((coefficient, j) => j > HIGHEST_DEGREE - 10 && Math.abs(coefficient) * ROOT_FACTORIALS[j] > 1e-12)
  ) {
    throw new PricingError(
      `The combined Gram/Charlier series is still large at order ${HIGHEST_DEGREE}, its limit. Use a lower order, or fewer assets or periods.`,
    );
  }
  return product;
}

/** P(side · Z > side · x), by Lemma 13. */
export function tailProbability(coefficients: Vector, x: number, side: number): number {
  let total = normalCdf(-side * x);
  let [previous, term] = [0, normalDensity(x)];
  for (let j = 1; j < coefficients.length && (term !== 0 || previous !== 0); j++) {
    total += side * coefficients[j] * term;
    [previous, term] = [term, x * term - (j - 1) * previous];
  }
  return total;
}

/** For a rate with this deviation in its log: the coefficients of its reciprocal, under the other currency's measure. */
export function reciprocal(coefficients: Vector, deviation: number): Vector {
  return tilted(coefficients, deviation).map((coefficient, j) => (j % 2 ? -coefficient : coefficient));
}
