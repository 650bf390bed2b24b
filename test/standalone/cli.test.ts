import { spawnSync } from "node:child_process";
import { black } from "../support/references";

const run = (args, input = "") => spawnSync(process.execPath, ["dist/cli.js", ...args], { input, encoding: "utf8" });
const replies = (...lines) =>
  run(["eval", "--json"], lines.join("\r\n"))
    .stdout.trim()
    .split("\n")
    .map((line) => JSON.parse(line));

test("it prints a formula's result", () => {
  const { stdout, status } = run(["eval", "=GC.CALL(100,100,1,0,0,{0.2,0,0})"]);
  expect([Number(stdout), status]).toEqual([expect.closeTo(black(100, 100, 0.2), 12), 0]);
});

test("replies come one per line and in order, and a bad line stops nothing", () => {
  const slow = '=INDEX(MC.STREAM("BS",{"Spot","Vol";100,0.2},1,100,1,0,,"paths=2e6"),1,4)';
  expect(
    replies(
      `\ufeff${slow}`,
      "=BS.PRICE(100,",
      "",
      "=BS.PRCE(1)",
      "=BS.PRICE(100,100,1,0,0,20)",
      "=BS.PRICE(1,2)",
      "=A1",
      "=1/0",
      "bs.price(100,{90;80},0,0,0,0.2)",
    ),
  ).toEqual([
    { value: 1 },
    { error: "#VALUE!", message: expect.stringMatching(/closing bracket|a value/) },
    { error: "#NAME?", message: expect.stringMatching(/Did you mean BS.PRICE/) },
    { error: "#VALUE!", message: "vol is 20, which means 2000%. Enter 0.2 or 20%." },
    { error: "#VALUE!", message: expect.stringMatching(/2 arguments were given/) },
    { error: "#NAME?", message: expect.stringMatching(/no sheet/) },
    { error: "#DIV/0!", message: expect.any(String) },
    { value: [[10], [20]] },
  ]);
});

test("it follows Excel's syntax", () => {
  const formulas = [
    "=-2^2",
    "=2^3^2",
    "=1+2*3-4/8",
    "=5%*{1,-2;3,4E1}",
    '="a""b"&1',
    "=SUM(TRANSPOSE({1,2,TRUE}))",
    '=BS.IMPLIEDVOL(100,90,1/12,2%,,BS.PRICE(100,90,"1M",0.02,0,0.3))',
  ];
  expect(replies(...formulas).map(({ value }) => value)).toEqual([
    4,
    64,
    6.5,
    [
      [0.05, -0.1],
      [0.05 * 3, 2],
    ],
    'a"b1',
    3,
    expect.closeTo(0.3, 12),
  ]);
});

test.each(["={1,2;3}", '="open', `=${"(".repeat(5000)}1`, "=1e999", "=1 2"])(
  "a malformed formula gets a message (%#)",
  (formula) => {
    expect(replies(formula)[0].message).toMatch(/formula|array/);
  },
);

test("text cannot steer the terminal", () => {
  expect(run(["eval", '="a\u001b[2Jb"']).stdout).toBe("a [2Jb\n");
});

test("the exit status tells errors from wrong usage", () => {
  expect([["eval", "=1/0"], ["evaluate"], ["eval", "--fast"], ["--help"]].map((args) => run(args).status)).toEqual([
    1, 2, 2, 0,
  ]);
});
