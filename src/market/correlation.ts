import { PricingError } from "../errors";
import { cholesky, multiplyByTranspose, symmetricEigen, transpose, type Matrix } from "../numerics/matrices";
import { clamp, largestSize, norm, tabulate } from "../numerics/vectors";

/** Room for the rounding of a singular matrix to the digits that a cell keeps. */
const EIGENVALUE_SLACK = 1e-11;
const MOST_PROJECTIONS = 5000;

export function flatCorrelation(size: number, correlation: number): Matrix {
  return tabulate(size, (i) => tabulate(size, (j) => (i === j ? 1 : correlation)));
}

/** The lowest correlation that every pair of `size` assets can share. */
export function lowestFlatCorrelation(size: number): number {
  return size < 2 ? -1 : -1 / (size - 1);
}

export function isSemidefinite(matrix: Matrix): boolean {
  return cholesky(matrix, EIGENVALUE_SLACK) !== undefined;
}

/** A root of the nearest semidefinite matrix: negative eigenvalues become zero. */
function rootOfPositivePart(matrix: Matrix): Matrix {
  const { values, vectors } = symmetricEigen(matrix);
  return transpose(vectors.map((vector, k) => vector.map((entry) => entry * Math.sqrt(Math.max(values[k], 0)))));
}

/** The correlation matrix nearest to a symmetric one in the Frobenius norm (Higham 2002, algorithm 3.3). */
export function nearestCorrelation(matrix: Matrix): Matrix {
  if (isSemidefinite(matrix)) return matrix;
  // With Dykstra's correction, the alternating projections only ever move the diagonal.
  const shifted = matrix.map((row) => [...row]);
  for (let projection = 0; projection < MOST_PROJECTIONS; projection++) {
    const root = rootOfPositivePart(shifted);
    const lengths = root.map(norm);
    const misses = lengths.map((length) => 1 - length * length);
    if (largestSize(misses) < 1e-11) {
      const unitRows = root.map((row, i) => row.map((entry) => entry / lengths[i]));
      return multiplyByTranspose(unitRows, unitRows).map((row, i) =>
        row.map((x, j) => (i === j ? 1 : clamp(x, -1, 1))),
      );
    }
    misses.forEach((miss, i) => (shifted[i][i] += miss));
  }
  throw new PricingError(
    "matrix: the search for the nearest valid matrix did not converge. Check the largest entries.",
  );
}
