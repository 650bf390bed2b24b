// What has been released. Add to the files here; never change or regenerate what they hold.
import { readFileSync } from "node:fs";
import { CATALOG, signatureOf } from "../../functions/catalog";
import { readSettings } from "../../standalone/xlsx/add-in-parts";
import { WorkbookFile } from "../../standalone/xlsx/workbook-file";
import { loadSetups } from "../../taskpane/calibrate/saved-setups";
import { runFromForm } from "../../taskpane/calibrate/calibration-run";
import { basketweave, valuesIn } from "../support/workbooks";
import "../support/worksheet";
import { fullAddress } from "../../taskpane/workbook/area";

const RELEASED = readFileSync("test/compatibility/functions.txt", "utf8").trim().split("\n");
const FROZEN = "test/compatibility/workbook-1.xlsx";

test.each(RELEASED)("%s is still there, with at most optional arguments added", (released) => {
  const current = signatureOf(CATALOG.get(released.split("(")[0]));
  expect(current.slice(0, released.length - 1)).toBe(released.slice(0, -1));
  expect(current.slice(released.length - 1)).toMatch(/^(, \[\w+\])*\)$/);
});

test("every function is on the list", () => {
  expect([...CATALOG.values()].map(signatureOf).filter((signature) => !RELEASED.includes(signature))).toEqual([]);
});

test("the frozen workbook recalculates to the same numbers", () => {
  expect(basketweave("recalc", "--check", FROZEN)).toMatchObject({ status: 0 });
});

test("its saved set-up opens, and fits as its formula did", async () => {
  const bytes = readFileSync(FROZEN);
  const settings = readSettings(WorkbookFile.open(bytes).parts);
  const workbook: any = {
    readSetting: async (key) => settings.get(key),
    read: async (area) => {
      const cells = valuesIn(bytes, fullAddress(area));
      return Array.from({ length: area.rows }, () => cells.splice(0, area.columns));
    },
  };
  const [{ name, form }] = await loadSetups(workbook);
  const { value } = await runFromForm(workbook, form, new AbortController().signal).next();
  expect(name).toBe("A at the close");
  expect(Object.values(value.fits[0].record).slice(0, 8)).toEqual(
    valuesIn(bytes, "'Basket book'!C18:J18").map((cell) => expect.closeTo(cell, 8)),
  );
});
