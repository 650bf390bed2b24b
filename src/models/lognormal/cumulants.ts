// Cumulants of a lognormal basket as sums over the connected graphs on two, three and four assets, with an edge worth
// expm1(covariance). Raw moments would cancel to noise at short expiries; these sums have nothing to cancel.
import { dot, rowProduct, sum, type Vector } from "../../numerics/vectors";
import type { LognormalBasket } from "./basket";

/** The covariances of unit-mean prices: the edges. */
export type RelativeCovariance = readonly Float64Array[];

export function relativeCovariance({ deviations, correlation }: LognormalBasket): Float64Array[] {
  return correlation.map((row, i) => {
    const edges = new Float64Array(row.length);
    for (let j = 0; j < row.length; j++) edges[j] = Math.expm1(row[j] * deviations[i] * deviations[j]);
    return edges;
  });
}

export function secondCumulant(amounts: Vector, edges: RelativeCovariance): number {
  return sum(edges.map((row, i) => amounts[i] * dot(row, amounts)));
}

/** Σⱼₖ weights[j]·weights[k]·edges[j][k] over indices up to `last`, with those equal to `last` left out. */
function quadraticFormBelow(last: number, weights: Float64Array, edges: RelativeCovariance): number {
  let total = 0;
  for (let j = 0; j < last; j++) {
    const weight = weights[j];
    if (weight === 0) continue;
    const row = edges[j];
    total += weight * (2 * rowProduct(weights, row, j) + weight * row[j]);
  }
  return total;
}

/** Σᵢⱼₖ of amounts × the triangle's three edges, over indices below `end`, counting each sorted triple once. */
function triangleSum(end: number, amounts: ArrayLike<number>, edges: RelativeCovariance): number {
  const weights = new Float64Array(end);
  let total = 0;
  for (let i = 0; i < end; i++) {
    if (amounts[i] === 0) continue;
    const row = edges[i];
    let twiceOnTop = 0;
    for (let j = 0; j < i; j++) {
      weights[j] = amounts[j] * row[j];
      twiceOnTop += weights[j] * row[j];
    }
    const own = amounts[i] * row[i];
    total += amounts[i] * (3 * quadraticFormBelow(i, weights, edges) + 3 * own * twiceOnTop + own * own * row[i]);
  }
  return total;
}

/** The same for four assets and all six edges, split by how often the highest index occurs. It takes n⁴ / 24 steps. */
function tetrahedronSum(amounts: Vector, edges: RelativeCovariance): number {
  return sum(
    edges.map((row, i) => {
      const [amount, loop] = [amounts[i], row[i]];
      const toTop = (power: number): Float64Array => row.subarray(0, i).map((edge, j) => amounts[j] * edge ** power);
      const once = 4 * amount * triangleSum(i, toTop(1), edges);
      const twice = 6 * amount ** 2 * loop * quadraticFormBelow(i, toTop(2), edges);
      const thrice = 4 * (amount * loop) ** 3 * toTop(3).reduce((total, term) => total + term, 0);
      return once + twice + thrice + amount ** 4 * loop ** 6;
    }),
  );
}

export function thirdCumulant(amounts: Vector, edges: RelativeCovariance): number {
  const paths = sum(edges.map((row, i) => amounts[i] * dot(row, amounts) ** 2));
  return 3 * paths + triangleSum(amounts.length, amounts, edges);
}

export function fourthCumulant(amounts: Vector, edges: RelativeCovariance): number {
  const leaves = edges.map((row) => dot(row, amounts));
  let total = tetrahedronSum(amounts, edges);
  edges.forEach((row, i) => {
    const weighted = row.map((edge, k) => edge * amounts[k]);
    const stars = 4 * leaves[i] ** 3;
    let others = 0;
    row.forEach((edge, j) => {
      const twoSteps = dot(weighted, edges[j]);
      const pathsAndPaws = 12 * leaves[i] * edge * (leaves[j] + twoSteps);
      const squaresAndDiamonds = (3 + 6 * edge) * twoSteps ** 2;
      others += amounts[j] * (pathsAndPaws + squaresAndDiamonds);
    });
    total += amounts[i] * (stars + others);
  });
  return total;
}
