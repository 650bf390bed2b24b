// Local covariances and vols: each state's own, weighted by its probability given today's prices
// (Brigo et al. 2014, eqs. 2.8, 4.22 and 6.16).
import { PricingError, show } from "../../errors";
import { geometricPowers, withoutZeroWeights, type Market } from "../../market/market";
import { volBefore } from "../../market/vol-curve";
import { cholesky, solveLower, type Matrix } from "../../numerics/matrices";
import { dot, sum, type Vector } from "../../numerics/vectors";
import { basketOf } from "../lognormal/basket";
import { requireRandom } from "./dependence";
import { geometricLogLaw } from "./lognormal-geometric";
import { listStates, logLaw, requireEqualMeans, type MixtureAsset, type State } from "./mixture";

/** A state's log weight at log returns x is `logWeight` − ½·|whitening·(x − centres)|². */
export interface Likelihood {
  readonly logWeight: number;
  readonly centres: Vector;
  /** Lower triangular. */
  readonly whitening: Matrix;
}

/** With a singular correlation each state lives on a plane of its own. The ridge gives the planes some thickness. */
const RIDGE = 1e-9;
const SMALLEST_DEVIATION = 1e-9;

export function likelihoodOf({ probability, components }: State, correlation: Matrix, time: number): Likelihood {
  const basket = basketOf(
    [],
    components.map(({ vol }) => vol),
    correlation,
    time,
  );
  const deviations = basket.deviations.map((deviation) => Math.max(deviation, SMALLEST_DEVIATION));
  const lower = cholesky(basket.correlation, RIDGE) ?? [];
  const columns = deviations.map((deviation, j) =>
    solveLower(
      lower,
      deviations.map((_, i) => (i === j ? 1 / deviation : 0)),
    ),
  );
  return {
    logWeight: Math.log(probability) - sum(lower.map((row, i) => Math.log(row[i] * deviations[i]))),
    centres: basket.deviations.map((deviation) => -(deviation ** 2) / 2),
    whitening: lower.map((_, i) => columns.map((column) => column[i])),
  };
}

function normalised(logWeights: Vector): Vector {
  const highest = Math.max(...logWeights);
  const weights = logWeights.map((entry) => Math.exp(entry - highest));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The log of the lognormal part of a price, and that part's share of it. */
function lognormalPart({ name, forward, shift }: MixtureAsset, price: number): { logReturn: number; share: number } {
  const part = price - shift * forward;
  if (part > 0) return { logReturn: Math.log(part / ((1 - shift) * forward)), share: part / price };
  throw new PricingError(
    `assets: with its Shift, "${name}" cannot fall to ${show(price)}. Use a price above ${show(shift * forward)}.`,
  );
}

function ownLocalVol(asset: MixtureAsset, price: number, time: number): number {
  const { logReturn, share } = lognormalPart(asset, price);
  const weights = normalised(
    asset.components.map((component) => {
      const { centre, deviation } = logLaw(component, time);
      return Math.log(component.probability / deviation) - ((logReturn - centre) / deviation) ** 2 / 2;
    }),
  );
  return (
    share *
    Math.sqrt(
      dot(
        weights,
        asset.components.map(({ vol }) => volBefore(vol, time) ** 2),
      ),
    )
  );
}

function checkDynamics(market: Market<MixtureAsset>): void {
  requireRandom(market);
  requireEqualMeans(market, "a local vol");
}

/** The instantaneous covariance of returns at the market's expiry. SCMD correlates each asset's own local vol. */
export function localCovariance(market: Market<MixtureAsset>, prices: Vector, dynamics: "mvmd" | "scmd"): Matrix {
  checkDynamics(market);
  const { assets, correlation, expiry: time } = market;
  if (dynamics === "scmd") {
    const vols = assets.map((asset, i) => ownLocalVol(asset, prices[i], time));
    return correlation.map((row, i) => row.map((entry, j) => entry * vols[i] * vols[j]));
  }
  const parts = assets.map((asset, i) => lognormalPart(asset, prices[i]));
  const states = listStates(assets, "a local covariance", 0, Math.min(20_000, Math.ceil(2e8 / assets.length ** 3)));
  const weights = normalised(
    states.map((state) => {
      const { logWeight, centres, whitening } = likelihoodOf(state, correlation, time);
      const offsets = parts.map(({ logReturn }, i) => logReturn - centres[i]);
      return logWeight - sum(whitening.map((row) => dot(row, offsets) ** 2)) / 2;
    }),
  );
  const vols = assets.map((_, i) =>
    states.map(({ components }, s) => Math.sqrt(weights[s]) * parts[i].share * volBefore(components[i].vol, time)),
  );
  return correlation.map((row, i) => row.map((entry, j) => entry * dot(vols[i], vols[j])));
}

/** The local vol of one asset, or of the geometric basket of several, at the market's expiry. */
export function localVols(whole: Market<MixtureAsset>, levels: Vector): number[] {
  const market = withoutZeroWeights(whole);
  checkDynamics(market);
  const { assets, correlation, expiry: time } = market;
  if (assets.length === 1) return levels.map((level) => ownLocalVol(assets[0], level, time));
  const shifted = assets.find(({ shift }) => shift !== 0);
  if (shifted)
    throw new PricingError(
      `assets: the local vol of a geometric basket has no formula with the Shift of "${shifted.name}". Give one asset, or no Shift.`,
    );
  const powers = geometricPowers(market);
  const logForward = dot(
    powers,
    assets.map(({ forward }) => Math.log(forward)),
  );
  const states = listStates(assets, "a local vol");
  const laws = states.map(({ components }) => geometricLogLaw(market, powers, components));
  const variances = states.map(({ components }) => {
    const exposures = components.map(({ vol }, i) => powers[i] * volBefore(vol, time));
    return Math.max(sum(correlation.map((row, i) => exposures[i] * dot(row, exposures))), 0);
  });
  return levels.map((level) => {
    const logWeights = laws.map((law, s) => {
      const deviation = Math.max(law.deviation, SMALLEST_DEVIATION);
      return (
        Math.log(states[s].probability / deviation) - ((Math.log(level) - logForward - law.centre) / deviation) ** 2 / 2
      );
    });
    return Math.sqrt(dot(normalised(logWeights), variances));
  });
}
