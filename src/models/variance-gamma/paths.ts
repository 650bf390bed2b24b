import { PricingError } from "../../errors";
import type { Market } from "../../market/market";
import type { Column, Columns } from "../../numerics/batch";
import { QUANTILE_ACCURACY } from "../../numerics/quantile-table";
import type { Vector } from "../../numerics/vectors";
import { correlatedFactors, type CorrelatedFactors } from "../lognormal/paths";
import { holdingsOf, type PathModel } from "../paths";
import { logClockTable } from "./clocks";
import { cumulantAt, unitVector, type Clock, type VarianceGammaAsset } from "./law";
import { pricingLaw, type PricingLaw, type VarianceGammaSettings } from "./measure";

type TabledClock = Clock & { readonly table?: Float64Array };

export interface VarianceGammaPaths {
  readonly common: TabledClock;
  readonly own: readonly TabledClock[];
  readonly commonFactors: CorrelatedFactors;
  readonly normalDeviations: Vector;
  readonly normalFactors: CorrelatedFactors;
  readonly drifts: Vector;
}

/** Each clock's table takes 50 kB. */
export const MOST_ASSETS_WITH_CLOCKS = 100;

/** √ln E[(price / forward)²] per asset, infinite where the price has no variance. */
export function tailDeviations({ process, compensators }: PricingLaw, expiry: number): Vector {
  return compensators.map((omega, k) => {
    const second = cumulantAt(process, unitVector(compensators.length, k, 2));
    return Number.isNaN(second) ? Infinity : Math.sqrt(Math.max((second - 2 * omega) * expiry, 0));
  });
}

export function checkClockCount({ assets }: Market): void {
  if (assets.length <= MOST_ASSETS_WITH_CLOCKS) return;
  throw new PricingError(
    `assets: variance gamma is limited to ${MOST_ASSETS_WITH_CLOCKS} assets, except in WVG.GEOMETRIC. Use fewer.`,
  );
}

export const varianceGammaPaths: PathModel<Market<VarianceGammaAsset>, VarianceGammaSettings, VarianceGammaPaths> = {
  describe(market, exposures, settings) {
    checkClockCount(market);
    const { expiry, assets } = market;
    const law = pricingLaw(market, settings);
    const { common, own, correlation, normalVols, normalCorrelation } = law.process;
    const deviations = tailDeviations(law, expiry);
    if (deviations.includes(Infinity)) {
      throw new PricingError(
        `assets: "${assets[deviations.indexOf(Infinity)].name}" has no variance, so a simulation has no standard error: the condition 2 × Nu × (Theta + Vol²) < 1 is broken. Use WVG.BASKET or WVG.GEOMETRIC.`,
      );
    }
    const tabled = (clock: Clock): TabledClock => ({ ...clock, table: logClockTable(clock, expiry) });
    const normalDeviations = normalVols.map((vol) => vol * Math.sqrt(expiry));
    return {
      parameters: {
        common: tabled(common),
        own: own.map(tabled),
        commonFactors: correlatedFactors(correlation, common.deviations, exposures),
        normalDeviations,
        normalFactors: correlatedFactors(normalCorrelation, normalDeviations, exposures),
        drifts: law.compensators.map((omega) => -omega * expiry),
      },
      holdings: holdingsOf(market),
      deviations,
      rarestEvent: Math.min(1, ...[common, ...own].map(({ rate }) => rate * expiry || 1)),
      accuracy: QUANTILE_ACCURACY,
      workPerPath: assets.length * (2 * assets.length + 90),
    };
  },

  sampler({ common, own, commonFactors, normalDeviations, normalFactors, drifts }, batch) {
    const logReturns = batch.columns(drifts.length);
    const [time, rootTime, shock] = batch.columns(3);
    const [commonNormals, normalNormals] = [commonFactors, normalFactors].map(({ factorCount }) =>
      batch.columns(factorCount),
    );
    const [commonLoadings, normalLoadings] = [commonFactors, normalFactors].map(({ loadings }) =>
      batch.constants(loadings),
    );
    const [commonTable, ...ownTables] = [common, ...own].map(({ table }) => table && batch.constants(table));
    return {
      draw(observe) {
        let dimension = 0;
        const drawNormals = (columns: Columns): void => columns.forEach((column) => batch.normals(column, dimension++));
        const drawClock = (table: number): void => {
          drawNormals([time]);
          batch.quantiles(time, time, table);
          batch.exp(time, time);
          batch.sqrt(rootTime, time);
        };
        const addMove = (out: Column, clock: Clock, k: number): void => {
          batch.addScaled(out, time, clock.drifts[k]);
          batch.addProduct(out, rootTime, shock, clock.deviations[k]);
        };
        logReturns.forEach((out, i) => batch.fill(out, drifts[i]));
        if (commonTable !== undefined) {
          drawClock(commonTable);
          drawNormals(commonNormals);
          logReturns.forEach((out, i) => {
            batch.combine(shock, 0, commonNormals, commonLoadings, i * commonNormals.length);
            addMove(out, common, i);
          });
        }
        if (normalDeviations.some((deviation) => deviation > 0)) {
          drawNormals(normalNormals);
          logReturns.forEach((out, i) => {
            batch.combine(shock, 0, normalNormals, normalLoadings, i * normalNormals.length);
            batch.addScaled(out, shock, normalDeviations[i]);
          });
        }
        ownTables.forEach((table, i) => {
          if (table === undefined) return;
          drawClock(table);
          drawNormals([shock]);
          addMove(logReturns[i], own[i], 0);
        });
        observe(0, logReturns);
      },
    };
  },
};
