// What a model provides so that it can be simulated.
import type { Market } from "../market/market";
import type { Batch, Column, Columns } from "../numerics/batch";
import type { Vector } from "../numerics/vectors";

/** A model's paths as plain data, computed once and sent to every worker. */
export interface PathLaw<Parameters> {
  readonly parameters: Parameters;
  /** Per asset: E[price / forward | z] = exp(loading·z − loading² / 2), where z is the sampler's leading normal. */
  readonly leadingLoadings: Vector;
  /** Per asset: √ln E[(price / forward)²], which tells how heavy its tail is. */
  readonly deviations: Vector;
  /** The chance per path of the rarest event that moves prices, such as a jump. */
  readonly rarestEvent: number;
  /** Roughly, in multiplications. It sets the size of a block. */
  readonly workPerPath: number;
}

export interface PathSampler {
  readonly leadingNormal: Column;
  /** Draws the batch's current paths, and returns ln(price / forward) per asset. The caller may overwrite them. */
  draw(): Columns;
}

export interface PathModel<M extends Market, Parameters> {
  /** `exposures` says how much the payoff depends on each asset's return, so that the best draws go where they count. */
  describe(market: M, exposures: Vector): PathLaw<Parameters>;
  sampler(parameters: Parameters, batch: Batch): PathSampler;
}
