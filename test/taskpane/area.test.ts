import { fullAddress, parseArea } from "../../taskpane/workbook/area";
import { formulaOf, typedArgument } from "../../taskpane/workbook/arguments";

test.each([
  "Sheet1!A1",
  "Papers!Z9:AB12",
  "'My sheet'!B2:C3",
  "'O''Neil!'!XFD1048576",
  "'MM3'!A1",
  "'R2C2'!A1",
  "'2026'!A1",
])("%s survives a round trip", (address) => {
  expect(fullAddress(parseArea(address, ""))).toBe(address);
});

test("an address may be anchored, reversed or without a sheet", () => {
  expect(parseArea("=$c$5:b2", "Here")).toEqual({ sheet: "Here", row: 1, column: 1, rows: 4, columns: 2 });
});

test.each(["1Y", "0.5", "5%", "1E3", "A0"])("%s is not an address", (text) => {
  expect(parseArea(text, "Here")).toBeUndefined();
});

test("typed text stays text inside a formula", () => {
  const sources = ["0.50", '")+EVIL("', "", "5%", ""].map((text) => typedArgument(text).source);
  expect(formulaOf("F", sources).formula).toBe('=F(0.5,""")+EVIL(""",,"5%")');
});
