// From a model's name and the sheet's ranges to that model's market and settings.
import { PricingError } from "../../src/errors";
import type { Asset, Market } from "../../src/market/market";
import { CALIBRATIONS, type ExpansionSettings } from "../../src/models/edgeworth/auxiliary";
import type { GramCharlierAsset } from "../../src/models/gram-charlier/factors";
import { DIVIDEND_VOL_RULES, type LognormalAsset } from "../../src/models/lognormal/basket";
import type { ModelName, PathModelName, Priceable } from "../../src/models/registry";
import type { VarianceGammaAsset } from "../../src/models/variance-gamma/law";
import { MEASURES, type VarianceGammaSettings } from "../../src/models/variance-gamma/measure";
import { readAssetTable } from "./asset-table";
import { readCorrelation } from "./correlation";
import { readTarget } from "./edgeworth-target";
import { gramCharlierMarket } from "./gram-charlier-market";
import { marketOf, type MarketRanges, type ModelColumns } from "./market";
import {
  diffusionColumns,
  lognormalColumns,
  mertonColumns,
  mixtureColumns,
  varianceGammaColumns,
} from "./model-columns";
import { flag, numberBetween, oneOf, readOptions, wholeNumber, type Options, type OptionSchema } from "./options";
import { isOmitted, singleCell, type Range } from "./range";
import { toChoice } from "./scalars";
import type { Table } from "./table";

export interface ModelRanges extends MarketRanges {
  readonly options: Range;
  readonly target?: Range;
}

export interface ModelReader<
  Core,
  Schema extends OptionSchema = OptionSchema,
  M extends Market = Market,
  Settings = object,
> {
  readonly core: Core;
  readonly options: Schema;
  read(table: Table, ranges: ModelRanges, options: Options<Schema>): { market: M; settings: Settings };
}

export const MOST_STEPS = 2000;
/** A share of gross notional. */
const TOLERANCE = { tolerance: numberBetween(1e-12, 0.1) };
const FIXINGS = { fixings: wholeNumber(1, MOST_STEPS) };
export const DIVIDEND_OPTIONS = { divvol: oneOf(...DIVIDEND_VOL_RULES) };
const AVERAGING = { ...FIXINGS, ...DIVIDEND_OPTIONS };
const Q = { q: numberBetween(-100, 3) };
const EXPANSION = { order: wholeNumber(0, 4), calibrate: oneOf(...CALIBRATIONS), ...Q, check: flag };
export const PROCESS_OPTIONS = { nu0: numberBetween(1e-6, 1e9), normalcorr: numberBetween(-1, 1) };
export const MEASURE_OPTIONS = { ...PROCESS_OPTIONS, measure: oneOf(...MEASURES) };

/** A model whose options are its settings, over some defaults. */
function plain<const Core, Schema extends OptionSchema, P, Defaults = unknown>(
  core: Core,
  columns: ModelColumns<P>,
  options: Schema,
  defaults?: Defaults,
): ModelReader<Core, Schema, Market<Asset & P>, Defaults & Options<Schema>> {
  return {
    core,
    options,
    read: (table, ranges, given) => ({
      market: marketOf(table, ranges, columns),
      settings: { ...defaults, ...given } as Defaults & Options<Schema>,
    }),
  };
}

const expansion: ModelReader<"MGEE", typeof EXPANSION, Market<LognormalAsset>, ExpansionSettings> = {
  core: "MGEE",
  options: EXPANSION,
  read(table, ranges, { order, calibrate = "h2", check = true, q }) {
    const given = ranges.target && !isOmitted(ranges.target) ? readTarget(ranges.target, table.names) : undefined;
    if (given && q !== undefined)
      throw new PricingError("options: q and the target argument both give a target. Leave one out.");
    const target = given ?? (q === undefined ? { kind: "jumps" as const } : { kind: "q" as const, q });
    if (target.kind === "jumps")
      table.require("Lambda", "Give a target: columns Lambda, JumpMean and JumpVol, the option q, or a target range");
    const market = marketOf(table, ranges, target.kind === "jumps" ? mertonColumns : diffusionColumns);
    return { market, settings: { order: order ?? (given ? 4 : 2), calibrate, check, target } };
  },
};

export function varianceGammaSettings(
  { assets }: Market,
  { normalcorr, ...rest }: Options<typeof MEASURE_OPTIONS>,
): VarianceGammaSettings {
  return {
    ...rest,
    normalcorr:
      normalcorr === undefined
        ? undefined
        : readCorrelation(
            [[normalcorr]],
            assets.map(() => ""),
            "options: normalcorr",
          ),
  };
}

function varianceGamma<Schema extends typeof MEASURE_OPTIONS>(
  options: Schema,
): ModelReader<"WVG", Schema, Market<VarianceGammaAsset>, VarianceGammaSettings> {
  return {
    core: "WVG",
    options,
    read(table, ranges, given) {
      const market = marketOf(table, ranges, varianceGammaColumns);
      return { market, settings: varianceGammaSettings(market, given as Options<typeof MEASURE_OPTIONS>) };
    },
  };
}

function gramCharlier<Schema extends OptionSchema>(
  options: Schema,
): ModelReader<"GC", Schema, Market<GramCharlierAsset>, Options<Schema>> {
  return {
    core: "GC",
    options,
    read: (table, ranges, settings) => ({ market: gramCharlierMarket(table, ranges), settings }),
  };
}

const qGaussian: ModelReader<"QGAUSS", typeof Q & { martingale: typeof flag }> = {
  core: "QGAUSS",
  options: { ...Q, martingale: flag },
  read(table, ranges, settings) {
    if (settings.q === undefined) throw new PricingError('options: QGAUSS needs q, as in "q=1.05".');
    return { market: marketOf(table, ranges, diffusionColumns), settings };
  },
};

export const PRICING_MODELS = {
  BS: plain("BS", lognormalColumns, { ...TOLERANCE, ...AVERAGING }),
  MM2: plain("MM", lognormalColumns, AVERAGING, { moments: 2 }),
  MM3: plain("MM", lognormalColumns, AVERAGING, { moments: 3 }),
  MM: plain("MM", lognormalColumns, { moments: wholeNumber(2, 8), ...AVERAGING }, { moments: 3 }),
  MGEE: expansion,
  MVMD: plain("MVMD", mixtureColumns, { ...TOLERANCE, cutoff: numberBetween(0, 1) }),
  WVG: varianceGamma({ ...MEASURE_OPTIONS, ...TOLERANCE }),
  GC: gramCharlier(TOLERANCE),
};

export const SIMULATED_MODELS = {
  BS: plain("BS", lognormalColumns, AVERAGING),
  MERTON: plain("MERTON", mertonColumns, FIXINGS),
  MM: plain("MM", lognormalColumns, { moments: wholeNumber(2, 3), ...AVERAGING }, { moments: 2 }),
  MM2: PRICING_MODELS.MM2,
  MM3: PRICING_MODELS.MM3,
  MGEE: expansion,
  QGAUSS: qGaussian,
  MVMD: plain("MVMD", mixtureColumns, FIXINGS),
  SCMD: plain("SCMD", mixtureColumns, FIXINGS),
  MUVM: plain("MUVM", mixtureColumns, FIXINGS),
  GC: gramCharlier({}),
  WVG: varianceGamma(MEASURE_OPTIONS),
};

/** For closed forms that share a model's columns but take no tolerance. */
export const CLOSED_FORMS = { GC: gramCharlier({}), WVG: varianceGamma(MEASURE_OPTIONS) };

/** `extra` holds the calling function's own options, which are kept out of the model's settings. */
export function readModel<Core, Schema extends OptionSchema, M extends Market, Settings, Extra extends OptionSchema>(
  reader: ModelReader<Core, Schema, M, Settings>,
  ranges: ModelRanges,
  extra?: Extra,
): { model: Core; market: M; settings: Settings; extra: Options<Extra> } {
  const table = readAssetTable(ranges.assets);
  const given = Object.entries(readOptions(ranges.options, extra ? { ...reader.options, ...extra } : reader.options));
  const part = (isExtra: boolean): unknown =>
    given.length === 0 ? {} : Object.fromEntries(given.filter(([key]) => key in (extra ?? {}) === isExtra));
  const { market, settings } = reader.read(table, ranges, part(false) as Options<Schema>);
  return { model: reader.core, market, settings, extra: part(true) as Options<Extra> };
}

type AnyReader<Core> = ModelReader<Core, OptionSchema, Market, Priceable["settings"]>;

function chosen<Core>(range: Range, models: Readonly<Record<string, unknown>>): AnyReader<Core> {
  return models[toChoice(singleCell(range, "model"), "model", Object.keys(models))] as AnyReader<Core>;
}

export const pricingModel = (range: Range): AnyReader<ModelName> => chosen(range, PRICING_MODELS);
export const simulatedModel = (range: Range): AnyReader<PathModelName> => chosen(range, SIMULATED_MODELS);
