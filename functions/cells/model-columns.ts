// Each model's own columns of the `assets` table.
import { PricingError, show } from "../../src/errors";
import { curveFromImplied, type Vol } from "../../src/market/vol-curve";
import type { Jumps } from "../../src/models/merton/jumps";
import type { Component, Mixture } from "../../src/models/mixture/mixture";
import { LARGEST_NU, SMALLEST_NU } from "../../src/models/variance-gamma/calibrate";
import { sum } from "../../src/numerics/vectors";
import type { ModelColumns } from "./market";
import { aProbability, aRate, aVol, decimalWithin, notNegative, positive, type Check } from "./numbers";
import { isBlank, isEmpty, quote } from "./range";
import type { Table } from "./table";

const MOST_COMPONENTS = 10;
/** Lets probabilities such as 0.3333333 through, and stops 0.333. */
const SUM_SLACK = 1e-6;

const aJumpMean = decimalWithin(5);
const aShift: Check = (value, subject) => {
  if (value < 1 && value >= -1000) return value;
  throw new PricingError(
    `${subject} is ${show(value)}. It is a share of the forward: enter a number from −1000 to below 1.`,
  );
};
const aNu: Check = (value, subject) => {
  if (value >= SMALLEST_NU && value <= LARGEST_NU) return value;
  throw new PricingError(
    `${subject} is ${show(value)}, which breaks the condition Nu > 0. Enter a number from ${SMALLEST_NU} to ${LARGEST_NU}; Psi gives a normal part.`,
  );
};

/** Reads Vol, or Vol 6M, Vol 1Y, …; or the same for one numbered component. Undefined when there is no such column. */
function volReader(table: Table, number?: number): ((row: number) => Vol) | undefined {
  const flat = table.find("Vol", number);
  const dated = table
    .all("Vol")
    .filter((column) => column.number === number && column.time)
    .sort((one, other) => (one.time ?? 0) - (other.time ?? 0));
  if (!flat && dated.length === 0) return undefined;
  return (row) => {
    const filled = dated.filter(({ cells }) => !isBlank(cells[row]));
    if (filled.length === 0) return table.number(flat ?? dated[0], row, aVol);
    if (flat && !isBlank(flat.cells[row])) {
      throw new PricingError(
        `assets: ${table.rowLabel(row)} has both ${quote(flat.title)} and ${quote(filled[0].title)}. Give one vol or a term structure; rename an unrelated column.`,
      );
    }
    const pillars = filled.map((column) => ({ expiry: column.time ?? 0, vol: table.number(column, row, aVol) }));
    return curveFromImplied(pillars, `assets: Vol${number ?? ""} of ${table.rowLabel(row)}`);
  };
}

function requireVols(table: Table, fix?: string): (row: number) => Vol {
  const reader = volReader(table);
  if (reader) return reader;
  throw table.lacks("Vol", fix);
}

export const lognormalColumns: ModelColumns<{ vol: Vol }> = {
  features: ["dividends", "termVols"],
  reader(table) {
    const volOf = requireVols(table);
    return (row) => ({ vol: volOf(row) });
  },
};

/** Vols alone, for models that cannot take cash dividends. */
export const diffusionColumns: ModelColumns<{ vol: Vol }> = { ...lognormalColumns, features: ["termVols"] };

export const mertonColumns: ModelColumns<{ vol: Vol; jumps: Jumps }> = {
  features: ["termVols"],
  reader(table) {
    const volOf = requireVols(table);
    const intensities = table.require("Lambda", "Describe the jumps in columns headed Lambda, JumpMean and JumpVol");
    const means = table.find("JumpMean");
    const deviations = means
      ? table.find("JumpVol")
      : table.require("JumpVol", "Give the jumps' size in JumpMean and JumpVol");
    return (row) => ({
      vol: volOf(row),
      jumps: {
        intensity: table.optional(intensities, row, notNegative) ?? 0,
        mean: table.optional(means, row, aJumpMean) ?? 0,
        deviation: table.optional(deviations, row, aVol) ?? 0,
      },
    });
  },
};

export const varianceGammaColumns: ModelColumns<{
  vol: number;
  theta: number;
  nu: number;
  psi: number;
  drift?: number;
}> = {
  features: [],
  reader(table) {
    const [vols, nus, drifts] = [table.require("Vol"), table.require("Nu"), table.find("Drift")];
    return (row) => ({
      vol: table.number(vols, row, aVol),
      theta: table.optional(table.find("Theta"), row) ?? 0,
      nu: table.number(nus, row, aNu),
      psi: table.optional(table.find("Psi"), row, aVol) ?? 0,
      drift: !drifts || isEmpty(drifts.cells[row]) ? undefined : table.number(drifts, row, aRate),
    });
  },
};

function componentReader(table: Table, number: number, isAlone: boolean): (row: number) => Component[] {
  const [probabilities, volOf, means] = [
    table.find("Prob", number),
    volReader(table, number),
    table.find("Mean", number),
  ];
  const volColumns = table.all("Vol").filter((column) => column.number === number);
  return (row) => {
    const isUsed = probabilities
      ? table.optional(probabilities, row, aProbability)
      : volColumns.some(({ cells }) => !isBlank(cells[row]));
    if (!isUsed) return [];
    if (!volOf || (!probabilities && !isAlone)) {
      throw new PricingError(
        `assets: component ${number} has no ${volOf ? "Prob" : "Vol"}${number} column. Add it, or remove the component.`,
      );
    }
    return [
      {
        probability: table.optional(probabilities, row) ?? 1,
        vol: volOf(row),
        mean: table.optional(means, row, positive) ?? 1,
      },
    ];
  };
}

/** Removes rounding, so that the probabilities sum to 1 and the mixture has the asset's forward. */
function normalised(components: readonly Component[], asset: string): Component[] {
  const total = sum(components.map(({ probability }) => probability));
  if (Math.abs(total - 1) > SUM_SLACK) {
    throw new PricingError(
      `assets: the probabilities (Prob1, Prob2, …) of ${asset} sum to ${show(total)}. Make them sum to 1.`,
    );
  }
  const average = sum(components.map(({ probability, mean }) => probability * mean)) / total;
  if (Math.abs(average - 1) > SUM_SLACK) {
    throw new PricingError(
      `assets: Prob × Mean of ${asset} sums to ${show(average)}, which would move its forward. Make it sum to 1.`,
    );
  }
  return components.map(({ probability, vol, mean }) => ({
    probability: probability / total,
    vol,
    mean: mean / average,
  }));
}

export const mixtureColumns: ModelColumns<Mixture> = {
  features: ["termVols"],
  reader(table) {
    const numbered = ["Prob", "Vol", "Mean"]
      .flatMap((field) => table.all(field))
      .filter(({ number }) => number !== undefined);
    const numbers = [...new Set(numbered.map(({ number = 0 }) => number))].sort((one, other) => one - other);
    if (numbers.length > MOST_COMPONENTS) {
      throw new PricingError(
        `assets: there are ${numbers.length} components, past the limit of ${MOST_COMPONENTS}. Use fewer.`,
      );
    }
    const plainVolOf =
      numbers.length > 0 ? volReader(table) : requireVols(table, "Add Vol, or Prob1, Vol1, Prob2, Vol2, …");
    const readers = numbers.map((number) => componentReader(table, number, numbers.length === 1));
    return (row) => ({
      components:
        plainVolOf && numbered.every(({ cells }) => isBlank(cells[row]))
          ? [{ probability: 1, vol: plainVolOf(row), mean: 1 }]
          : normalised(
              readers.flatMap((read) => read(row)),
              table.rowLabel(row),
            ),
      shift: table.optional(table.find("Shift"), row, aShift) ?? 0,
    });
  },
};
