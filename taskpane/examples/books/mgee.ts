import { JUMPING_BASKET } from "../data";
import { book, columns, FORMATS, headed, input, panel, repeated, result, strikes, table, terms } from "./layout";

const { assets, correlation, expiry, rate } = JUMPING_BASKET.inputs;
const { price, fine, vol, count } = FORMATS;
const TRADE = "[assets],[Correlation],[strikes],[Expiry],[Rate]";
const expansion = (order: number): string => `MGEE.PRICE(${TRADE},"call","order=${order}")`;

export const MGEE = book("Edgeworth expansion", `${JUMPING_BASKET.source}.`, {
  Market: [
    panel("Assets", input("assets", assets)),
    panel("Terms", terms({ Correlation: correlation, Expiry: expiry, Rate: rate })),
  ],
  "Calls on the basket": [
    panel(
      "Expansions around a lognormal with the same variances",
      strikes("strikes", [90, 100, 110]),
      columns(3, price, {
        "No jumps": `BS.BASKET(${TRADE})`,
        "Order 2": expansion(2),
        "Order 3": expansion(3),
        "Order 4": expansion(4),
      }),
    ),
    panel(
      "The jumps themselves, simulated",
      headed(
        ["Price", "Std error", "Paths"],
        result(`MC.PRICE("MERTON",${TRADE},"call","paths=1e6")`, 3, [price, fine, count]),
      ),
    ),
  ],
  "Inside the expansion": [
    panel(
      "What each order adds",
      table(`MGEE.TERMS(${TRADE},"call","order=4")`, 3, ["", ...repeated(price, 5), "0.0%"]),
    ),
  ],
  "Fatter tails": [
    panel("The lognormal's vols", table("MGEE.CALIBRATE([assets],[Correlation],[Expiry],[Rate])", 5, ["", vol])),
    panel(
      "A q-Gaussian at q = 1.05, streamed as it converges",
      headed(
        ["Price", "Std error", "Paths", "Progress"],
        result(`MC.STREAM("QGAUSS",${TRADE},"call","q=1.05; paths=1e6")`, 3, [price, fine, count, "0%"]),
      ),
    ),
  ],
});
