// A working example for every function.
import * as data from "./data";
import type { ExampleData } from "./data";

export interface Example extends ExampleData {
  /** The function to write, when it is not the one that was asked for. */
  readonly writes?: string;
  /** Headings for a result that has none. */
  readonly headings?: readonly string[];
}

const withInputs = (base: ExampleData, inputs: ExampleData["inputs"]): ExampleData => ({
  ...base,
  inputs: { ...base.inputs, ...inputs },
});

const simulation = (paths: string): ExampleData =>
  withInputs(data.JUMPING_BASKET, { model: "MERTON", type: "call", options: `paths=${paths}` });

export const EXAMPLES: Readonly<Record<string, Example>> = {
  "BASKET.INPUTS": data.ITALIAN_BASKET,
  "BS.BASKET": data.ITALIAN_BASKET,
  "BS.IMPLIEDVOL": data.PLAIN_OPTION,
  "BS.PRICE": data.PLAIN_OPTION,
  "BS.SPREAD": data.PLAIN_SPREAD,
  "CORR.NEAREST": data.IMPOSSIBLE_CORRELATIONS,
  "GC.CALL": data.EURUSD_SMILE,
  "GC.DENSITY": data.EURUSD_SMILE,
  "GC.IMPLIEDVOL": data.EURUSD_SMILE,
  "GC.PUT": data.EURUSD_SMILE,
  "GC.VALID": data.EURUSD_SMILE,
  "MC.PRICE": { ...simulation("1e6"), headings: ["Price", "Std error", "Paths"] },
  "MC.STREAM": { ...simulation("1e8"), headings: ["Price", "Std error", "Paths", "Progress"] },
  "MGEE.PRICE": data.JUMPING_BASKET,
  "MM.BASKET": data.ITALIAN_BASKET,
  "MM.PARAMS": data.ITALIAN_BASKET,
  // MM2 and MM3 are also cell addresses, which Excel's parser may take them for.
  "MM2.BASKET": { ...withInputs(data.ITALIAN_BASKET, { type: "call", options: "moments=2" }), writes: "MM.BASKET" },
  "MM3.BASKET": { ...data.ITALIAN_BASKET, writes: "MM.BASKET" },
  "MVMD.BASKET": data.MIXTURE_BASKET,
  "MVMD.GEOMETRIC": data.MIXTURE_BASKET,
  "MVMD.SPREAD": data.MIXTURE_SPREAD,
};
