import { checkSpill } from "../../../functions/cells/spill";

test.each([NaN, Infinity, undefined, null])("%p never reaches a cell", (cell) => {
  expect(() => checkSpill([[1, cell]])).toThrow(/not a finite number/);
});

test("rows become plain, padded arrays", () => {
  expect(checkSpill([Float64Array.of(1, -0) as any, ["a"]])).toStrictEqual([
    [1, 0],
    ["a", ""],
  ]);
});
