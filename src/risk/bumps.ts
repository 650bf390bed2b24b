// Markets with one input moved. Spots are held when rates or time move, and so is a forward that was quoted.
import { forwardOf, growthTo } from "../market/forwards";
import type { Asset, Market } from "../market/market";
import { zeroRate, type RateCurve } from "../market/rate-curve";

function rebuilt(market: Market, curve: RateCurve, expiry: number, moved: (asset: Asset) => Asset): Market {
  const assets = market.assets.map(moved).map((asset) => {
    if (!asset.isForwardQuoted) return { ...asset, forward: forwardOf(asset, curve, expiry) };
    const growth = (zeroRate(market.curve, market.expiry) - asset.yield) * market.expiry;
    return { ...asset, yield: expiry > 0 ? zeroRate(curve, expiry) - growth / expiry : asset.yield };
  });
  return { ...market, assets, curve, expiry, discount: 1 / growthTo(curve, 0, expiry) };
}

export function withSpotMoved(market: Market, index: number, by: number): Market {
  const asset = market.assets[index];
  const forward = asset.forward + by * growthTo(market.curve, asset.yield, market.expiry);
  return { ...market, assets: market.assets.with(index, { ...asset, spot: asset.spot + by, forward }) };
}

export function withRatesRaised(market: Market, by: number): Market {
  return rebuilt(
    market,
    market.curve.map(({ expiry, rate }) => ({ expiry, rate: rate + by })),
    market.expiry,
    (asset) => asset,
  );
}

/** The expiry and the dividends come nearer; curves of rates and vols stay as they are, by tenor. */
export function withTimePassed(market: Market, years: number): Market {
  const nearer = (asset: Asset): Asset => ({
    ...asset,
    dividends: asset.dividends.map(({ time, amount }) => ({ amount, time: Math.max(time - years, time / 2) })),
  });
  return rebuilt(market, market.curve, market.expiry - years, nearer);
}

export function withCorrelationRaised(market: Market, by: number, isMoved: (i: number, j: number) => boolean): Market {
  return {
    ...market,
    correlation: market.correlation.map((row, i) =>
      row.map((entry, j) => (i !== j && isMoved(i, j) ? entry + by : entry)),
    ),
  };
}
