// Lognormal mixtures, joined as in Brigo, Rapisarda and Sridi (2014): each asset picks its state independently, and
// given the states the assets are lognormal with one correlation matrix.
import type { Asset, Market } from "../../market/market";
import { normalQuantile } from "../../numerics/normal";

export interface Component {
  readonly probability: number;
  /** Annual. */
  readonly vol: number;
  /** Relative to the forward; the probability-weighted means sum to 1. */
  readonly mean: number;
}

/** In a component the price is forward · (shift + (1 − shift) · mean · L), with L a unit-mean lognormal. */
export interface Mixture {
  readonly components: readonly Component[];
  readonly shift: number;
}

export type MixtureAsset = Asset & Mixture;

/** One component per asset. */
export interface State {
  readonly probability: number;
  readonly components: readonly Component[];
}

export function countStates({ assets }: Market<MixtureAsset>): number {
  return assets.reduce((count, { components }) => count * components.length, 1);
}

export function* everyState(assets: readonly Mixture[], count = assets.length): Generator<State> {
  if (count === 0) {
    yield { probability: 1, components: [] };
    return;
  }
  for (const earlier of everyState(assets, count - 1)) {
    for (const component of assets[count - 1].components) {
      yield {
        probability: earlier.probability * component.probability,
        components: [...earlier.components, component],
      };
    }
  }
}

/** Turns a standard normal draw into a component. They are ordered by vol, so that prices vary gently with the draw. */
export function componentPicker({ components }: Mixture): (draw: number) => Component {
  const ordered = components.toSorted((one, other) => one.vol - other.vol);
  let cumulative = 0;
  const fences = ordered
    .slice(0, -1)
    .map(({ probability }) => normalQuantile(Math.min((cumulative += probability), 1)));
  return (draw) => {
    let index = 0;
    while (index < fences.length && draw > fences[index]) index++;
    return ordered[index];
  };
}

export interface MixtureSettings {
  /** The largest error allowed, as a share of gross notional. */
  readonly tolerance?: number;
}

export function relativeTolerance({ assets }: Market, { tolerance }: MixtureSettings): number {
  return tolerance ?? (assets.length <= 4 ? 1e-8 : 2e-5);
}
