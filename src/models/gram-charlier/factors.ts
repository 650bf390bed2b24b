// Several Gram/Charlier assets as combinations of independent factors (Schlögl 2012, section 5).
import { PricingError } from "../../errors";
import type { Asset } from "../../market/market";
import type { Matrix } from "../../numerics/matrices";
import { dot, type Vector } from "../../numerics/vectors";
import { checkDensity, type GramCharlier } from "./density";
import { linearCombination, logMomentOf, ROOT_FACTORIALS } from "./series";

export interface GramCharlierAsset extends Asset, GramCharlier {
  /** The coefficients of the asset's own factor, when a joint fit has given them. */
  readonly factor?: Vector;
}

/** Over one period, ln(growth / its mean) is loadings · factors − compensator, per asset. */
export interface FactorModel {
  readonly factors: readonly Vector[];
  readonly loadings: Matrix;
  readonly compensators: Vector;
}

/** Cholesky's, in row order and square. An asset that the earlier ones explain in full has no factor of its own. */
export function unitLoadings(correlation: Matrix): Matrix {
  const rows: number[][] = [];
  correlation.forEach((entries, i) => {
    const row: number[] = [];
    for (let j = 0; j < i; j++) row.push(rows[j][j] && (entries[j] - dot(row, rows[j])) / rows[j][j]);
    const rest = 1 - dot(row, row);
    rows.push([...row, rest > 1e-11 ? Math.sqrt(rest) : 0, ...entries.slice(i + 1).map(() => 0)]);
  });
  return rows;
}

/** The size of the largest difference between two series, each term in its natural scale. */
export function seriesGap(one: Vector, other: Vector, order: number): number {
  return Math.max(
    ...ROOT_FACTORIALS.slice(0, order + 1).map((scale, j) => scale * Math.abs((one[j] ?? 0) - (other[j] ?? 0))),
  );
}

/** Eq. 51: the factor that, with the earlier ones, gives the asset its coefficients up to `order`. */
function ownFactor(
  { name, coefficients }: GramCharlierAsset,
  earlier: readonly Vector[],
  row: Vector,
  order: number,
): Vector {
  const shared = row.slice(0, earlier.length);
  const [share, own] = [Math.sqrt(dot(shared, shared)), row[earlier.length]];
  const inherited = linearCombination(earlier, shared).map((coefficient, j) => coefficient * share ** j);
  if (own === 0) {
    if (seriesGap(inherited, coefficients, order) < 1e-9) return [1];
    throw new PricingError(
      `correlation: "${name}" is fully explained by the assets before it, so it cannot have a smile of its own. Weaken the correlation, or fit with GC.JOINT.`,
    );
  }
  const quotient = [1];
  for (let m = 1; m <= order; m++)
    quotient.push(quotient.reduce((rest, term, j) => rest - term * (inherited[m - j] ?? 0), coefficients[m] ?? 0));
  return quotient.map((term, m) => term / own ** m);
}

export function factorModel(assets: readonly GramCharlierAsset[], correlation: Matrix, years: number): FactorModel {
  const rows = unitLoadings(correlation);
  const order = Math.max(...assets.map(({ coefficients }) => coefficients.length - 1));
  const factors: Vector[] = [];
  assets.forEach((asset, i) => {
    const factor = asset.factor ?? ownFactor(asset, factors, rows[i], order);
    const isOwnDensity = asset.factor || rows[i][i] === 1;
    const subject = `assets: ${isOwnDensity ? "the density" : "at this correlation, the factor"} of "${asset.name}"`;
    checkDensity(
      factor,
      subject,
      asset.vol * Math.sqrt(years),
      isOwnDensity ? undefined : "Fit the smiles together with GC.JOINT",
    );
    factors.push(factor);
  });
  const loadings = rows.map((row, i) => row.map((entry) => entry * assets[i].vol * Math.sqrt(years)));
  // Proposition 6, with the factors as they were cut.
  const compensators = loadings.map((row) =>
    row.reduce((total, loading, j) => total + logMomentOf(factors[j], loading), 0),
  );
  return { factors, loadings, compensators };
}

/** Each asset's own coefficients, from the factors. */
export function marginalsOf(factors: readonly Vector[], correlation: Matrix): Vector[] {
  return unitLoadings(correlation).map((row) => linearCombination(factors, row));
}
