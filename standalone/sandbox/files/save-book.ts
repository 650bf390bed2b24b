// Saves by applying the user's edits to the file that was opened, so that all the grid cannot show survives.
import { toStoredFormula } from "../../formula/stored-names";
import { recalculate } from "../../recalc/recalculate";
import { writeSetting } from "../../xlsx/add-in-parts";
import { keyOf, oneCell, placesIn, type Sheet } from "../../xlsx/sheet";
import { isSameName, WorkbookFile, type DefinedName } from "../../xlsx/workbook-file";
import type { BookContents, SheetContents } from "./book-contents";

export interface Original {
  readonly bytes: Uint8Array;
  /** As the grid showed it on opening. */
  readonly contents: BookContents;
}

const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one ?? null) === JSON.stringify(other ?? null);

/** Returns whether any cell's format was changed, which is not saved: it would replace aspects that the grid does not know. */
function applyEdits(file: WorkbookFile, sheet: Sheet, before: SheetContents, now: SheetContents): boolean {
  const [was, is] = [before, now].map(({ cells }) => new Map(cells.map((cell) => [keyOf(cell), cell])));
  const edited = new Map([...was, ...is].filter(([key]) => !isSame(was.get(key)?.content, is.get(key)?.content)));
  // What was typed over a spill must block it, not be taken for a part of it.
  for (const cell of [...sheet.cells.values()]) {
    const spilled = cell.formula ? [...placesIn(cell.formula.extent)].slice(1) : [];
    if (!spilled.some((place) => edited.has(keyOf(place))) && !(spilled.length > 0 && edited.has(keyOf(cell))))
      continue;
    for (const place of spilled) sheet.setValue(place, null);
    sheet.setExtent(cell, oneCell(cell));
  }
  for (const [key, place] of edited) file.setContent(sheet, place, is.get(key)?.content ?? null);
  return [...is].some(([key, { style }]) => !edited.has(key) && !isSame(style, was.get(key)?.style ?? {}));
}

function applyNames(file: WorkbookFile, before: readonly DefinedName[], now: readonly DefinedName[]): void {
  const lackedBy = (others: readonly DefinedName[]) => (name: DefinedName) =>
    !others.some((other) => isSame(name, other));
  for (const name of before.filter(lackedBy(now))) file.defineName(name, undefined);
  for (const name of now.filter(lackedBy(before))) file.defineName(name, toStoredFormula(name.text));
}

/** `notes` say what the file does not hold. */
export async function saveBook(
  now: BookContents,
  original?: Original,
): Promise<{ bytes: Uint8Array; notes: string[] }> {
  const file = original ? WorkbookFile.open(original.bytes) : WorkbookFile.create();
  const notes = new Set<string>();
  for (const sheet of now.sheets) {
    const before = original?.contents.sheets.find(({ name }) => isSameName(name, sheet.name));
    if (!before) {
      const blocks = sheet.cells.map(({ content, ...rest }) => ({ ...rest, cells: [[content]] }));
      file.addSheet({ ...sheet, blocks, focus: { row: 0, column: 0 } });
      notes.add("New sheets keep bold, sizes, colours, alignment and number formats, but no other formatting.");
    } else if (applyEdits(file, file.sheetNamed(sheet.name) as Sheet, before, sheet)) {
      notes.add("The file's own sheets keep the formatting that they were opened with.");
    }
  }
  applyNames(file, original?.contents.names ?? [], now.names);
  for (const [key, value] of now.settings)
    if (!isSame(value, original?.contents.settings.get(key))) writeSetting(file.parts, key, value);
  const { skipped } = await recalculate(file);
  if (skipped.length > 0) {
    file.recalculateOnOpening();
    notes.add(
      `Formulas left for Excel to recalculate: ${skipped.length}. The first is ${skipped[0].formula.address}: ${skipped[0].reason}`,
    );
  }
  return { bytes: file.parts.toBytes(), notes: [...notes] };
}
