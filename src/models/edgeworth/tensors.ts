// Symmetric tensors, held as one entry per sorted list of indices.
import { sum, type Vector } from "../../numerics/vectors";

/** Indices in rising order, with repeats. */
export type Multiset = readonly number[];

/** A joint cumulant of prices that have been divided by their forwards. */
export type CumulantOf = (indices: Multiset) => number;

export function multisets(size: number, order: number): Multiset[] {
  if (order === 0) return [[]];
  return multisets(size, order - 1).flatMap((start) => {
    const from = start.at(-1) ?? 0;
    return Array.from({ length: size - from }, (_, step) => [...start, from + step]);
  });
}

/** How many entries of the full tensor a sorted one stands for. */
export function multiplicity(indices: Multiset): number {
  return indices.reduce((count, index, k) => (count * (k + 1)) / (k + 1 - indices.indexOf(index)), 1);
}

export function productOver(indices: Multiset, factors: Vector): number {
  return indices.reduce((product, index) => product * factors[index], 1);
}

/** The three ways to pair four indices off, each pair multiplied out. */
export function pairings([i, j, k, l]: Multiset, pair: CumulantOf): number {
  return pair([i, j]) * pair([k, l]) + pair([i, k]) * pair([j, l]) + pair([i, l]) * pair([j, k]);
}

/** From ln E[Π prices], for prices of mean 1. Subtracting 1 from each moment first keeps short expiries accurate. */
export function cumulantsFromLogMoments(logMoment: (indices: Multiset) => number): CumulantOf {
  const excess = (indices: Multiset): number => Math.expm1(logMoment(indices));
  return (indices) => {
    if (indices.length === 2) return excess(indices);
    let central = 0;
    for (let mask = 3; mask < 1 << indices.length; mask++) {
      const subset = indices.filter((_, k) => mask & (1 << k));
      if (subset.length > 1) central += (-1) ** (indices.length - subset.length) * excess(subset);
    }
    return indices.length === 4 ? central - pairings(indices, excess) : central;
  };
}

export function basketCumulantOf(cumulant: CumulantOf, amounts: Vector, order: number): number {
  return sum(
    multisets(amounts.length, order).map(
      (indices) => multiplicity(indices) * productOver(indices, amounts) * cumulant(indices),
    ),
  );
}
