// An expansion's two laws: the target, and the lognormal that is corrected towards it.
import type { Market } from "../../market/market";
import type { Vector } from "../../numerics/vectors";
import { lognormalBasket, type LognormalAsset, type LognormalBasket } from "../lognormal/basket";
import type { MertonAsset } from "../merton/jumps";
import { listedTarget, scenarioTarget, type ListedCumulants, type Scenarios } from "./data-targets";
import { matchCovariance } from "./match-covariance";
import { matchCumulants } from "./match-cumulants";
import { mertonTarget } from "./merton-target";
import { qGaussianTarget } from "./q-gaussian-target";
import type { Target } from "./target";

export const CALIBRATIONS = ["none", "h2", "h3", "h4"] as const;

export interface ExpansionSettings {
  /** 0 to 4. The means agree, so order 1 is order 0. */
  readonly order: number;
  readonly calibrate: (typeof CALIBRATIONS)[number];
  /** Refuse a price outside its no-arbitrage bounds. */
  readonly check: boolean;
  /** "jumps" takes it from the assets, which must then be Merton's. */
  readonly target: { kind: "jumps" } | { kind: "q"; q: number } | Scenarios | ListedCumulants;
}

function targetOf(market: Market<LognormalAsset>, { target }: ExpansionSettings): Target {
  if (target.kind === "jumps") return mertonTarget(market as Market<MertonAsset>);
  if (target.kind === "q") return qGaussianTarget(market, target.q);
  return target.kind === "scenarios" ? scenarioTarget(market, target) : listedTarget(market, target);
}

export function expansionLaws(
  market: Market<LognormalAsset>,
  settings: ExpansionSettings,
): { target: Target; auxiliary: LognormalBasket } {
  const target = targetOf(market, settings);
  const diffusion = lognormalBasket(market);
  if (settings.calibrate === "none") return { target, auxiliary: diffusion };
  const forwards = market.assets.map(({ forward }) => forward);
  const matched = { ...diffusion, deviations: matchCovariance(forwards, diffusion.correlation, target.covariance) };
  if (settings.calibrate === "h2") return { target, auxiliary: matched };
  return {
    target,
    auxiliary: {
      ...diffusion,
      deviations: matchCumulants(target, matched, forwards, settings.calibrate === "h3" ? 3 : 4),
    },
  };
}

/** Annual. The expiry must be positive. */
export function auxiliaryVols(market: Market<LognormalAsset>, settings: ExpansionSettings): Vector {
  return expansionLaws(market, settings).auxiliary.deviations.map((deviation) => deviation / Math.sqrt(market.expiry));
}
