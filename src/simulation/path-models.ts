import type { Market } from "../market/market";
import { lognormalPaths } from "../models/lognormal/paths";
import { mertonPaths } from "../models/merton/paths";
import type { PathModel } from "../models/paths";

const PATH_MODELS = { BS: lognormalPaths, MERTON: mertonPaths };

export type PathModelName = keyof typeof PATH_MODELS;

/** The caller answers for giving each model the kind of market, and the parameters, that it made or takes. */
export function pathModel(name: PathModelName): PathModel<Market, unknown> {
  return PATH_MODELS[name];
}
