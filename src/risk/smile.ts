// What a model's prices imply about the basket: its smile and its density.
import { PricingError, show } from "../errors";
import { basketForward, forwardNotional } from "../market/market";
import type { OptionType } from "../market/option";
import { blackVega } from "../models/lognormal/black";
import { impliedDeviation } from "../models/lognormal/implied-vol";
import { modelNamed, type Priceable } from "../models/registry";
import { normalCdf, normalDensity } from "../numerics/normal";
import type { Estimate } from "../numerics/quadrature/integral";
import { findRoot } from "../numerics/roots";
import { withSameChoices } from "../numerics/same-choices";
import type { Vector } from "../numerics/vectors";

export const VOL_QUOTES = ["lognormal", "normal"] as const;
export type VolQuote = (typeof VOL_QUOTES)[number];

/** An implied vol is refused when the price's error could move it by more than this share of itself. */
const LARGEST_VOL_ERROR = 2e-3;
/** In deviations of the basket. */
const DENSITY_STEP = 1e-3;

const forwardOf = ({ market, settings }: Priceable): number => basketForward(market, settings.fixings);

/** Undiscounted. */
function valuesOf({ model, market, settings }: Priceable, strikes: Vector, type: OptionType): Estimate[] {
  const prices = strikes.length > 0 ? modelNamed(model).price(market, { strikes, type }, settings) : [];
  return prices.map(({ value, error }) => ({ value: value / market.discount, error: error / market.discount }));
}

/** The basket's mean, and the deviation of a normal with the same at-the-money price. */
export function locationOf(subject: Priceable): { forward: number; deviation: number } {
  const forward = forwardOf(subject);
  const deviation = valuesOf(subject, [forward], "call")[0].value / normalDensity(0);
  if (deviation > 1e-12 * forwardNotional(subject.market)) return { forward, deviation };
  throw new PricingError(
    "expiry: with a zero expiry or vol the basket's value is certain, so it has no density. Make both positive.",
  );
}

/** Bachelier's. */
function normalDeviation(distance: number, timeValue: number): number {
  const valueAt = (deviation: number): number =>
    deviation * normalDensity(distance / deviation) - distance * normalCdf(-distance / deviation);
  const lowest = timeValue / normalDensity(0);
  return findRoot((deviation) => valueAt(deviation) / timeValue - 1, lowest / 2, 2 * (lowest + 2 * distance));
}

function impliedBy({ value, error }: Estimate, forward: number, strike: number, quote: VolQuote): number {
  const isInBounds =
    value > 1e-290 * Math.abs(forward) && (quote === "normal" || value < Math.min(forward, strike) * (1 - 1e-12));
  if (isInBounds) {
    const deviation =
      quote === "normal"
        ? normalDeviation(Math.abs(strike - forward), value)
        : impliedDeviation(forward, strike, value);
    const vega =
      quote === "normal" ? normalDensity((strike - forward) / deviation) : blackVega(forward, strike, deviation);
    if (error <= LARGEST_VOL_ERROR * vega * deviation) return deviation;
  }
  const fix =
    value > 0 && !isInBounds
      ? "Use quote=normal"
      : `Use a strike nearer the forward, ${show(forward, 6)}${error > 0 ? ", or a smaller tolerance" : ""}`;
  throw new PricingError(
    `strike: at ${show(strike)} the price is too close to its bound, or beyond it, to give an implied vol. ${fix}.`,
  );
}

export function impliedSmile(subject: Priceable, strikes: Vector, quote: VolQuote): number[] {
  const [forward, { expiry }] = [forwardOf(subject), subject.market];
  if (expiry === 0)
    throw new PricingError("expiry: an option that expires today has no implied vol. Enter a later expiry.");
  if (quote === "lognormal" && strikes.some((strike) => !(Math.min(forward, strike) > 0))) {
    throw new PricingError(
      `strike: a lognormal vol needs a positive strike and forward, and the forward is ${show(forward, 6)}. Use quote=normal.`,
    );
  }
  const puts = valuesOf(
    subject,
    strikes.filter((strike) => strike < forward),
    "put",
  ).reverse();
  const calls = valuesOf(
    subject,
    strikes.filter((strike) => strike >= forward),
    "call",
  ).reverse();
  return strikes.map(
    (strike) =>
      impliedBy((strike < forward ? puts : calls).pop() as Estimate, forward, strike, quote) / Math.sqrt(expiry),
  );
}

/** The second difference of prices that share their nodes. An expansion's density can be negative, and is shown so. */
export function impliedDensity(subject: Priceable, levels: Vector): number[] {
  const unchecked = { ...subject, settings: { ...subject.settings, check: false } };
  const { forward, deviation } = locationOf(unchecked);
  return levels.map((level) => {
    const onSameNodes = withSameChoices();
    const step =
      DENSITY_STEP *
      (level > 0 && forward > deviation ? Math.min(deviation, (deviation * level) / forward) : deviation);
    const [centre, below, above] = [0, -step, step].map((by) =>
      onSameNodes(() => valuesOf(unchecked, [level + by], level < forward ? "put" : "call")[0].value),
    );
    const density = (below - 2 * centre + above) / step ** 2;
    return subject.model === "MGEE" ? density : Math.max(density, 0);
  });
}
