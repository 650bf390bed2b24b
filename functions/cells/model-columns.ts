// Each model's own columns of the `assets` table.
import { PricingError, show } from "../../src/errors";
import type { Jumps } from "../../src/models/merton/jumps";
import type { Component, Mixture } from "../../src/models/mixture/mixture";
import { sum } from "../../src/numerics/vectors";
import type { ColumnReader } from "./market";
import { aProbability, aVol, decimalWithin, notNegative, positive, type Check } from "./numbers";
import { isBlank } from "./range";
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

export const lognormalColumns: ColumnReader<{ vol: number }> = (table) => {
  const vols = table.require("Vol");
  return (row) => ({ vol: table.number(vols, row, aVol) });
};

export const mertonColumns: ColumnReader<{ vol: number; jumps: Jumps }> = (table) => {
  const diffusionOf = lognormalColumns(table);
  const intensities = table.require("Lambda", "Describe the jumps in columns headed Lambda, JumpMean and JumpVol");
  const means = table.find("JumpMean");
  const deviations = means
    ? table.find("JumpVol")
    : table.require("JumpVol", "Give the jumps' size in JumpMean and JumpVol");
  return (row) => ({
    ...diffusionOf(row),
    jumps: {
      intensity: table.optional(intensities, row, notNegative) ?? 0,
      mean: table.optional(means, row, aJumpMean) ?? 0,
      deviation: table.optional(deviations, row, aVol) ?? 0,
    },
  });
};

function readComponents(table: Table, numbers: readonly number[], row: number): Component[] {
  return numbers.flatMap((number) => {
    const [probabilities, vols] = [table.find("Prob", number), table.find("Vol", number)];
    const probability = probabilities ? table.optional(probabilities, row, aProbability) : undefined;
    if (probability === 0 || (probabilities && probability === undefined)) return [];
    if (!probabilities && isBlank(vols?.cells[row])) return [];
    if (!vols || (!probabilities && numbers.length > 1)) {
      throw new PricingError(
        `assets: component ${number} has no ${vols ? "Prob" : "Vol"}${number} column. Add it, or remove the component.`,
      );
    }
    const mean = table.optional(table.find("Mean", number), row, positive) ?? 1;
    return [{ probability: probability ?? 1, vol: table.number(vols, row, aVol), mean }];
  });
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

export const mixtureColumns: ColumnReader<Mixture> = (table) => {
  const numbered = ["Prob", "Vol", "Mean"].flatMap((field) => table.all(field));
  const numbers = [...new Set(numbered.flatMap(({ number }) => number ?? []))].sort((one, other) => one - other);
  if (numbers.length > MOST_COMPONENTS) {
    throw new PricingError(
      `assets: there are ${numbers.length} components, past the limit of ${MOST_COMPONENTS}. Use fewer.`,
    );
  }
  const plainVols =
    numbers.length > 0 ? table.find("Vol") : table.require("Vol", "Add Vol, or Prob1, Vol1, Prob2, Vol2, …");
  return (row) => {
    const components = readComponents(table, numbers, row);
    const isPlain = plainVols && numbered.every(({ number, cells }) => number === undefined || isBlank(cells[row]));
    return {
      components: isPlain
        ? [{ probability: 1, vol: table.number(plainVols, row, aVol), mean: 1 }]
        : normalised(components, table.rowLabel(row)),
      shift: table.optional(table.find("Shift"), row, aShift) ?? 0,
    };
  };
};
