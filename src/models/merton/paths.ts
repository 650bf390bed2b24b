import { PricingError, show, showCount } from "../../errors";
import type { Market } from "../../market/market";
import { poissonTable, type PoissonTable } from "../../numerics/poisson";
import { sum } from "../../numerics/vectors";
import { lognormalPaths, type LognormalPaths } from "../lognormal/paths";
import type { PathModel } from "../paths";
import { jumpExcess, jumpLogMoment, type MertonAsset } from "./jumps";

const MOST_EXPECTED_JUMPS = 10_000;

interface JumpingAsset extends PoissonTable {
  readonly index: number;
  readonly mean: number;
  readonly deviation: number;
}

export interface MertonPaths {
  readonly diffusion: LognormalPaths;
  readonly jumpers: readonly JumpingAsset[];
}

export const mertonPaths: PathModel<Market<MertonAsset>, MertonPaths> = {
  describe(market, exposures) {
    const { assets, expiry } = market;
    const law = lognormalPaths.describe(market, exposures);
    const expected = assets.map(({ jumps }) => jumps.intensity * expiry);
    const jumpers = assets.flatMap(({ name, jumps }, index): JumpingAsset[] => {
      if (expected[index] > MOST_EXPECTED_JUMPS) {
        throw new PricingError(
          `assets: Lambda of "${name}" gives ${show(expected[index])} jumps by expiry, past the limit of ${showCount(MOST_EXPECTED_JUMPS)}. Fold such frequent jumps into Vol.`,
        );
      }
      return expected[index] > 0 ? [{ index, ...jumps, ...poissonTable(expected[index]) }] : [];
    });
    const drifts = law.parameters.drifts.map((drift, i) => drift - expected[i] * jumpExcess(assets[i].jumps, 1));
    const tails = assets.map(({ jumps }) => Math.max(jumpLogMoment(jumps, expiry, 2), 0));
    return {
      parameters: { diffusion: { ...law.parameters, drifts }, jumpers },
      leadingLoadings: law.leadingLoadings,
      deviations: law.deviations.map((deviation, i) => Math.sqrt(deviation ** 2 + tails[i])),
      rarestEvent: Math.min(1, ...expected.filter((count) => count > 0)),
      workPerPath: law.workPerPath + sum(jumpers.map(({ cumulative }) => 30 + 2 * cumulative.length)),
    };
  },

  sampler({ diffusion, jumpers }, batch) {
    const diffuse = lognormalPaths.sampler(diffusion, batch);
    const [counts, sizes] = batch.columns(2);
    const fences = jumpers.map(({ cumulative }) => batch.constants(cumulative));
    return {
      leadingNormal: diffuse.leadingNormal,
      draw() {
        const logReturns = diffuse.draw();
        jumpers.forEach(({ index, mean, deviation, fewest, cumulative }, k) => {
          batch.uniforms(counts, diffusion.factorCount + 2 * k);
          batch.rank(counts, counts, fences[k], cumulative.length, fewest);
          batch.normals(sizes, diffusion.factorCount + 2 * k + 1);
          batch.addJumps(logReturns[index], counts, sizes, mean, deviation);
        });
        return logReturns;
      },
    };
  },
};
