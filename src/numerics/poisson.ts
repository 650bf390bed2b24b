/** P(count ≤ fewest + i) for each i, over the counts that are not too rare for 32 random bits to draw. */
export interface PoissonTable {
  readonly fewest: number;
  readonly cumulative: readonly number[];
}

const NEGLIGIBLE = 1e-13;

/** Built outwards from the mode, since e^(−mean) underflows for a large mean. */
export function poissonTable(mean: number): PoissonTable {
  let fewest = Math.floor(mean);
  const masses = [1];
  for (; fewest > 0 && masses[0] > NEGLIGIBLE; fewest--) masses.unshift((masses[0] * fewest) / mean);
  while (masses[masses.length - 1] > NEGLIGIBLE) {
    masses.push((masses[masses.length - 1] * mean) / (fewest + masses.length));
  }
  const total = masses.reduce((all, mass) => all + mass);
  let below = 0;
  return { fewest, cumulative: masses.map((mass) => (below += mass / total)) };
}
