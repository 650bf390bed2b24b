import type { Asset, Market } from "../market/market";
import { raisedVol, type Vol } from "../market/vol-curve";
import { priceByExpansion } from "./edgeworth/expansion";
import { weightedPaths } from "./edgeworth/weighted-paths";
import { priceGramCharlierBasket } from "./gram-charlier/arithmetic";
import { gramCharlierPaths } from "./gram-charlier/paths";
import { priceExactly } from "./lognormal/exact-price";
import { lognormalPaths } from "./lognormal/paths";
import { exactSensitivities } from "./lognormal/sensitivities";
import { mertonPaths } from "./merton/paths";
import { priceMixtureBasket } from "./mixture/arithmetic";
import type { MixtureAsset } from "./mixture/mixture";
import { mixtureDiffusionPaths, simplyCorrelatedPaths, uncertainVolPaths } from "./mixture/paths";
import { mixtureSensitivities } from "./mixture/sensitivities";
import type { Model } from "./model";
import { momentModel } from "./moment-matching/model";
import { proxyPaths } from "./moment-matching/paths";
import type { PathModel } from "./paths";
import { qGaussianPaths } from "./q-gaussian/paths";
import { priceVarianceGammaBasket } from "./variance-gamma/arithmetic";
import { varianceGammaPaths } from "./variance-gamma/paths";

const withVolRaised = <A extends { vol: Vol }>(asset: A, by: number): A => ({
  ...asset,
  vol: raisedVol(asset.vol, by),
});

const withComponentsRaised = (asset: MixtureAsset, by: number): MixtureAsset => ({
  ...asset,
  components: asset.components.map((component) => withVolRaised(component, by)),
});

const MODELS = {
  BS: { price: priceExactly, withVolRaised, sensitivities: exactSensitivities },
  MM: momentModel,
  MGEE: { price: priceByExpansion, withVolRaised },
  MVMD: { price: priceMixtureBasket, withVolRaised: withComponentsRaised, sensitivities: mixtureSensitivities },
  GC: { price: priceGramCharlierBasket, withVolRaised },
  WVG: { price: priceVarianceGammaBasket, withVolRaised },
};

const PATH_MODELS = {
  BS: lognormalPaths,
  MERTON: mertonPaths,
  MM: proxyPaths,
  MGEE: weightedPaths,
  QGAUSS: qGaussianPaths,
  MVMD: mixtureDiffusionPaths,
  SCMD: simplyCorrelatedPaths,
  MUVM: uncertainVolPaths,
  GC: gramCharlierPaths,
  WVG: varianceGammaPaths,
};

export type ModelName = keyof typeof MODELS;
export type PathModelName = keyof typeof PATH_MODELS;

/** A model with its inputs, as plain data. Whoever makes one answers for the market and settings being that model's. */
export interface Priceable<Name = ModelName> {
  readonly model: Name;
  readonly market: Market;
  readonly settings: { readonly fixings?: number };
}

export function modelNamed(name: ModelName): Model<Asset, object> {
  return MODELS[name] as Model<Asset, object>;
}

export function pathModelNamed(name: PathModelName): PathModel<Market, object, unknown> {
  return PATH_MODELS[name] as PathModel<Market, object, unknown>;
}
