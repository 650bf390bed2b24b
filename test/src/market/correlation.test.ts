import { expectWithin } from "../../support/references";
import { asInCells, spill, table, value } from "../../support/worksheet";

test("the nearest correlation matrix is Higham's (2002, section 4), and can be priced on", async () => {
  const nearest = await spill("CORR.NEAREST", [
    [1, 1, 0],
    [1, 1, 1],
    [0, 1, 1],
  ]);
  expectWithin(
    nearest,
    [
      [1, 0.7607, 0.1573],
      [0.7607, 1, 0.7607],
      [0.1573, 0.7607, 1],
    ],
    5e-5,
  );

  expect(await value("BS.BASKET", table({ Spot: [1, 1, 1], Vol: 0.2 }), asInCells(nearest), 3, 1, 0)).toBeGreaterThan(
    0.19,
  );
});

test("a valid matrix comes back whole, with its labels", async () => {
  expect(
    await spill("CORR.NEAREST", [
      ["", "A", "B"],
      ["A", 1, ""],
      ["B", 0.3, 1],
    ]),
  ).toEqual([
    ["", "A", "B"],
    ["A", 1, 0.3],
    ["B", 0.3, 1],
  ]);
});
