// The M-binary in closed form (Schlögl 2012, section 4): a product of powers of prices, paid if another such product
// ends on one side of a threshold. Each period's increment keeps its own scale; under the paper's Assumption 5, a later
// vol would rescale earlier increments, and prices would not be martingales.
import { clamp, dot, norm, sum, type Vector } from "../../numerics/vectors";
import type { FactorModel } from "./factors";
import { linearCombination, logMomentOf, tailProbability, tilted } from "./series";

/** One price: an asset at the end of a period. */
export interface Observation {
  readonly asset: number;
  readonly period: number;
  readonly forward: number;
}

/** The log of a product of powers: a constant, plus loadings on every factor of every period. */
interface LogProduct {
  readonly constant: number;
  readonly loadings: Vector;
}

export class MBinaryEngine {
  private readonly factors: readonly Vector[];

  constructor(
    private readonly periods: readonly FactorModel[],
    private readonly observations: readonly Observation[],
  ) {
    this.factors = periods.flatMap(({ factors }) => factors);
  }

  /** For each threshold a, E[Π priceᵖᵒʷᵉʳ · 1{side · Π priceⁱⁿᵈⁱᶜᵃᵗᵒʳ > side · a}]. There is a power and an indicator per observation. */
  binary(powers: Vector, indicators: Vector, side: 1 | -1): (threshold: number) => number {
    const [amount, trigger] = [this.logProduct(powers), this.logProduct(indicators)];
    const mean = Math.exp(
      amount.constant + sum(this.factors.map((factor, m) => logMomentOf(factor, amount.loadings[m]))),
    );
    const centre = trigger.constant + dot(trigger.loadings, amount.loadings);
    const spread = norm(trigger.loadings);
    const series = linearCombination(
      this.factors.map((factor, m) => tilted(factor, amount.loadings[m])),
      trigger.loadings,
    );
    return (threshold) => {
      if (threshold <= 0) return side > 0 ? mean : 0;
      if (spread === 0) return side * (centre - Math.log(threshold)) > 0 ? mean : 0;
      return mean * clamp(tailProbability(series, (Math.log(threshold) - centre) / spread, side), 0, 1);
    };
  }

  /** E[(side · (Π priceˡᵒⁿᵍ − strike · Π priceˢʰᵒʳᵗ))⁺], as two binaries (eq. 27). */
  exchange(long: Vector, short: Vector, side: 1 | -1): (strike: number) => number {
    const ratio = long.map((power, k) => power - short[k]);
    const [received, paid] = [this.binary(long, ratio, side), this.binary(short, ratio, side)];
    return (strike) => Math.max(side * (received(strike) - strike * paid(strike)), 0);
  }

  private logProduct(powers: Vector): LogProduct {
    let constant = sum(this.observations.map(({ forward }, k) => powers[k] * Math.log(forward)));
    const loadings = this.periods.flatMap((model, period) => {
      const held = model.compensators.map(() => 0);
      this.observations.forEach(
        (observation, k) => (held[observation.asset] += observation.period >= period ? powers[k] : 0),
      );
      constant -= dot(held, model.compensators);
      return model.factors.map((_, j) => sum(model.loadings.map((row, i) => held[i] * row[j])));
    });
    return { constant, loadings };
  }
}
