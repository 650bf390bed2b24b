// Merton (1976) jumps: normal in the log price, independent between assets, and compensated to keep the forward.
import type { LognormalAsset } from "../lognormal/basket";

export interface Jumps {
  /** Jumps per year. */
  readonly intensity: number;
  /** Of the log jump. */
  readonly mean: number;
  readonly deviation: number;
}

export interface MertonAsset extends LognormalAsset {
  readonly jumps: Jumps;
}

/** E[Jⁿ] − 1 for one jump's price ratio J. */
export function jumpExcess({ mean, deviation }: Jumps, power: number): number {
  return Math.expm1(power * mean + (power * deviation) ** 2 / 2);
}

/** What the jumps add to ln E[(price / forward)ⁿ]. */
export function jumpLogMoment(jumps: Jumps, expiry: number, power: number): number {
  return jumps.intensity * expiry * (jumpExcess(jumps, power) - power * jumpExcess(jumps, 1));
}
