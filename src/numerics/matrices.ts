import { EigenvalueDecomposition } from "ml-matrix";
import { clamp, dot, tabulate, type Vector } from "./vectors";

/** Rows of equal length. */
export type Matrix = readonly Vector[];

export function transpose<T>(rows: readonly (readonly T[])[]): T[][] {
  return tabulate(rows[0]?.length ?? 0, (column) => rows.map((row) => row[column]));
}

/** left × rightᵀ. */
export function multiplyByTranspose(left: Matrix, right: Matrix): number[][] {
  return left.map((row) => right.map((other) => dot(row, other)));
}

export interface EigenSystem {
  /** Ascending. */
  readonly values: Vector;
  /** One unit eigenvector per row. */
  readonly vectors: Matrix;
}

export function symmetricEigen(matrix: Matrix): EigenSystem {
  if (matrix.length === 0) return { values: [], vectors: [] };
  const system = new EigenvalueDecomposition(matrix as number[][], { assumeSymmetric: true });
  return { values: system.realEigenvalues, vectors: system.eigenvectorMatrix.transpose().to2DArray() };
}

const SMALLEST_PIVOT = 4e-15;

/** An n × rank root L of a semidefinite matrix with a unit diagonal, L·Lᵀ = matrix, by pivoted Cholesky. */
export function semidefiniteRoot(matrix: Matrix): number[][] {
  const root = matrix.map((): number[] => []);
  const unexplained = matrix.map((row, i) => row[i]);
  for (;;) {
    const pivot = unexplained.indexOf(Math.max(...unexplained));
    if (!(unexplained[pivot] > SMALLEST_PIVOT)) return root;
    const scale = Math.sqrt(unexplained[pivot]);
    const entries = root.map((row, i) => {
      // The bound stops rounding noise, divided by a tiny pivot, from adding variance.
      const bound = Math.sqrt(Math.max(unexplained[i], 0));
      return i === pivot ? scale : clamp((matrix[i][pivot] - dot(row, root[pivot])) / scale, -bound, bound);
    });
    entries.forEach((entry, i) => {
      root[i].push(entry);
      unexplained[i] = i === pivot ? 0 : unexplained[i] - entry * entry;
    });
  }
}

/** Makes any accepted correlation matrix definite, and is far too small to show in a price. */
export const CHOLESKY_RIDGE = 2e-11;

/** Lower Cholesky factor of matrix + ridge·I, or undefined when that is not positive definite. */
export function cholesky(matrix: Matrix, ridge = 0): number[][] | undefined {
  const lower: number[][] = [];
  for (let i = 0; i < matrix.length; i++) {
    const row: number[] = [];
    for (let j = 0; j < i; j++) row.push((matrix[i][j] - dot(row, lower[j])) / lower[j][j]);
    const pivot = matrix[i][i] + ridge - dot(row, row);
    if (!(pivot > 0)) return undefined;
    row.push(Math.sqrt(pivot));
    lower.push(row);
  }
  return lower;
}

/** x with lower·x = right. */
export function solveLower(lower: Matrix, right: Vector): number[] {
  const solution: number[] = [];
  right.forEach((entry, i) => solution.push((entry - dot(solution, lower[i])) / lower[i][i]));
  return solution;
}

/** x with lowerᵀ·x = right. */
export function solveLowerTransposed(lower: Matrix, right: Vector): number[] {
  const solution = [...right];
  for (let i = right.length - 1; i >= 0; i--) {
    solution[i] /= lower[i][i];
    for (let j = 0; j < i; j++) solution[j] -= lower[i][j] * solution[i];
  }
  return solution;
}
