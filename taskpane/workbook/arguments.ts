// A form's field as a function's argument: an address on a sheet, or a value typed in.
import { checkCellCount, type Range } from "../../functions/cells/range";
import { fullAddress, parseArea, type Area } from "./area";
import type { Formula, Workbook } from "./workbook";

export interface Argument {
  readonly range: Range;
  /** As it is written in a formula. */
  readonly source: string;
  readonly area?: Area;
}

export function typedArgument(typed: string): Argument {
  const text = typed.trim();
  if (text === "") return { range: [[null]], source: "" };
  if (/^-?(\d+\.?\d*|\.\d+)$/.test(text)) return { range: [[Number(text)]], source: String(Number(text)) };
  return { range: [[text]], source: `"${text.replaceAll('"', '""')}"` };
}

/** Reads every field. An address without a sheet is on the active one. */
export async function readArguments<Name extends string>(
  workbook: Workbook,
  fields: Readonly<Record<Name, string>>,
): Promise<Record<Name, Argument>> {
  const texts = Object.entries<string>(fields);
  const needsSheet = texts.some(([, text]) => parseArea(text, "")?.sheet === "");
  const activeSheet = needsSheet ? (await workbook.selection()).sheet : "";
  const entries = texts.map(async ([name, text]): Promise<[string, Argument]> => {
    const area = parseArea(text, activeSheet);
    if (!area) return [name, typedArgument(text)];
    checkCellCount(area.rows * area.columns, name);
    return [name, { range: await workbook.read(area), source: fullAddress(area, "$"), area }];
  });
  return Object.fromEntries(await Promise.all(entries)) as Record<Name, Argument>;
}

/** A function's name as it is typed in this build. */
export function typedName(name: string): string {
  return typeof FUNCTION_PREFIX === "string" && FUNCTION_PREFIX ? `${FUNCTION_PREFIX}.${name}` : name;
}

export function formulaOf(name: string, sources: readonly string[]): Formula {
  return { formula: `=${typedName(name)}(${sources.join(",").replace(/,+$/, "")})` };
}
