// The two-moment proxy date by date (Brigo et al. 2002, section 3.2).
import { PricingError, show } from "../../errors";
import type { Market } from "../../market/market";
import { zeroRate } from "../../market/rate-curve";
import { sum, type Vector } from "../../numerics/vectors";
import {
  certainPart,
  lognormalBasket,
  withDividendVols,
  type AveragingSettings,
  type LognormalAsset,
} from "../lognormal/basket";
import { relativeCovariance, secondCumulant, thirdCumulant } from "../lognormal/cumulants";
import { matchCumulants, unpackProxy } from "./moment-matching";

export type DatedProxy = ReturnType<typeof unpackProxy>;

export interface TermRow {
  readonly date: number;
  readonly forward: number;
  readonly yield: number;
  readonly vol: number;
  readonly periodYield: number;
  readonly periodVol: number;
}

/** The proxy of the basket's random part at each of some rising dates. One Brownian motion must be able to drive them. */
export function proxiesByDate(market: Market<LognormalAsset>, dates: Vector, moments: number): DatedProxy[] {
  const proxies = dates.map((date) => {
    const basket = lognormalBasket(market, date);
    const [{ amounts }, edges] = [basket, relativeCovariance(basket)];
    const cumulants = {
      mean: sum(amounts),
      variance: secondCumulant(amounts, edges),
      third: moments > 2 ? thirdCumulant(amounts, edges) : 0,
    };
    return unpackProxy(matchCumulants(market, cumulants, moments));
  });
  const broken = proxies.findIndex(
    (proxy, k) => k > 0 && (proxy.deviation < proxies[k - 1].deviation * (1 - 1e-12) || proxy.sign !== proxies[0].sign),
  );
  if (broken < 0) return proxies;
  throw new PricingError(
    `assets: the basket's proxy has a negative forward variance, or changes sign, between ${show(dates[broken - 1], 4)} and ${show(dates[broken], 4)} years. Use the BS model.`,
  );
}

/** Yields and vols are those of the random part; forwards include the later cash dividends. */
export function basketTerm(quoted: Market<LognormalAsset>, dates: Vector, settings: AveragingSettings): TermRow[] {
  const market = withDividendVols(quoted, settings);
  const [today, ...proxies] = proxiesByDate(market, [0, ...dates], 2);
  const totals = proxies.map(({ forward, deviation }, k) => ({
    date: dates[k],
    carry: zeroRate(market.curve, dates[k]) * dates[k] - Math.log(forward / today.forward),
    variance: deviation ** 2,
  }));
  return totals.map(({ date, carry, variance }, k) => {
    const before = totals[k - 1] ?? { date: 0, carry: 0, variance: 0 };
    return {
      date,
      forward: proxies[k].sign * proxies[k].forward + certainPart({ ...market, expiry: date }),
      yield: carry / date,
      vol: Math.sqrt(variance / date),
      periodYield: (carry - before.carry) / (date - before.date),
      periodVol: Math.sqrt(Math.max(variance - before.variance, 0) / (date - before.date)),
    };
  });
}
