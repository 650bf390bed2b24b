import { MIXTURE_BASKET, MIXTURE_SPREAD } from "../data";
import { book, columns, FORMATS, headed, input, panel, result, strikes, terms, type Piece } from "./layout";

const { assets, correlation, expiry, rate } = MIXTURE_BASKET.inputs;
const { price, fine, vol, count } = FORMATS;
const TERMS = "[Correlation],[strikes],[Expiry],[Rate]";
const matrix = (title: string, formula: string): Piece =>
  panel(title, headed(["A", "B"], result(formula, 2, [price, price])));

export const MIXTURE_DYNAMICS = book(
  "Mixture dynamics",
  "A basket and a spread of assets with smiles (Brigo, Rapisarda and Sridi 2014, Table 1).",
  {
    Market: [
      panel("The basket's assets", input("assets", assets)),
      panel("Terms", terms({ Correlation: correlation, Expiry: expiry, Rate: rate })),
    ],
    "The spread": [panel("Long the first, short the second", input("legs", MIXTURE_SPREAD.inputs.assets))],
    Calls: [
      panel(
        "Exact for the model",
        strikes("strikes", [0.7, 1, 1.3]),
        columns(3, price, {
          Basket: `MVMD.BASKET([assets],${TERMS})`,
          Geometric: `MVMD.GEOMETRIC([assets],${TERMS})`,
          Spread: `MVMD.SPREAD([legs],${TERMS})`,
        }),
        columns(3, vol, {
          "Basket's vol": `BASKET.SMILE("MVMD",[assets],${TERMS})`,
          "Local vol": "MVMD.LOCALVOL([assets],[Correlation],[strikes],[Expiry],[Rate])",
        }),
      ),
      panel(
        "The basket under correlated local vols (SCMD)",
        headed(["Price", "Std error", "Paths"], result(`MC.PRICE("SCMD",[assets],${TERMS})`, 3, [price, fine, count])),
      ),
    ],
    Dependence: [
      matrix("Kendall's tau", "MVMD.TAU([assets],[Correlation],[Expiry])"),
      matrix("Correlation at expiry", "MVMD.CORRELATION([assets],[Correlation],[Expiry])"),
      matrix("Local covariance at prices of 1", "MVMD.LOCALCOV([assets],[Correlation],{1,1},[Expiry],[Rate])"),
    ],
    Copula: [
      panel(
        "The chance that both end below these quantiles",
        headed(
          ["A", "B"],
          input("quantiles", [
            [0.05, 0.05],
            [0.5, 0.5],
            [0.95, 0.95],
          ]),
        ),
        columns(3, price, { Chance: "MVMD.COPULA([assets],[Correlation],[quantiles],[Expiry])" }),
      ),
    ],
  },
);
