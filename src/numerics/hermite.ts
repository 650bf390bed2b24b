// Series Σ cⱼ·Heⱼ(x) in the probabilists' Hermite polynomials.
import { findRoot } from "./roots";
import type { Vector } from "./vectors";

/** He₀(x) … He_degree(x). */
export function hermiteValues(x: number, degree: number): number[] {
  const values = [1];
  for (let j = 0; j < degree; j++) values.push(x * values[j] - (j > 0 ? j * values[j - 1] : 0));
  return values;
}

/** By Clenshaw's recurrence. */
export function hermiteSeries(coefficients: Vector, x: number): number {
  let value = 0;
  let later = 0;
  for (let j = coefficients.length - 1; j >= 0; j--) {
    const next = coefficients[j] + x * value - (j + 1) * later;
    later = value;
    value = next;
  }
  return value;
}

export function hermiteDerivative(coefficients: Vector): number[] {
  return coefficients.slice(1).map((coefficient, j) => (j + 1) * coefficient);
}

export function withoutTrailingZeros(coefficients: Vector): Vector {
  return coefficients.slice(0, coefficients.findLastIndex((coefficient) => coefficient !== 0) + 1);
}

/** Every point on the real line where the series changes sign, ascending. It is monotone between stationary points. */
export function hermiteSignChanges(series: Vector): number[] {
  const coefficients = withoutTrailingZeros(series);
  const degree = coefficients.length - 1;
  if (degree < 1) return [];
  const f = (x: number): number => hermiteSeries(coefficients, x);
  const stationary = hermiteSignChanges(hermiteDerivative(coefficients));
  const inner = stationary.length > 0 ? stationary : [0];
  const beyondEveryRoot = (start: number, direction: number): number => {
    const finalSign = Math.sign(coefficients[degree]) * direction ** degree;
    let reach = 1;
    while (f(start + direction * reach) * finalSign <= 0) reach *= 2;
    return start + direction * reach;
  };
  const fences = [beyondEveryRoot(inner[0], -1), ...inner, beyondEveryRoot(inner[inner.length - 1], 1)];
  return fences
    .slice(1)
    .flatMap((to, i) => (f(fences[i]) < 0 !== f(to) < 0 ? [findRoot(f, fences[i], to, 1e-14)] : []));
}
