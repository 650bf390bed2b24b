export type Row = readonly (string | number)[];

export function printTable(title: string, headings: Row, rows: readonly Row[]): void {
  const lines = [headings, headings.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`);
  console.log(`${title}\n\n${lines.join("\n")}\n`);
}

export const fixed = (cell: unknown, decimals: number): string => Number(cell).toFixed(decimals);

/** The cell under a heading of a spilled table. */
export const under = (table: readonly (readonly unknown[])[], heading: string, row = 1): number =>
  Number(table[row][table[0].indexOf(heading)]);
