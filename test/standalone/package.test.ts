import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { black } from "../support/references";
import { basketweave, folder } from "../support/workbooks";

test("the entry point prices with no workers to close, and rejects bad input", () => {
  const script = `import { calculate, price } from "basketweave";
    const option = { model: "BS", assets: [{ Spot: 60, Vol: 0.2 }, { Vol: 0.2, Spot: 40 }], correlation: 1, strike: 100, expiry: "1Y", rate: 0 };
    const [[simulated]] = await calculate("MC.PRICE", "BS", [["Spot", "Vol"], [100, 0.2]], 1, 100, 1, 0);
    console.log(JSON.stringify([await price(option), simulated, await price({ ...option, rate: 5 }).catch((error) => error.name)]));`;
  const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" });
  const exact = black(100, 100, 0.2);
  expect(JSON.parse(stdout)).toEqual([expect.closeTo(exact, 7), expect.closeTo(exact, 2), "PricingError"]);
});

test("deploy writes a site whose every address is on the given host, and exists", () => {
  const out = join(folder, "site");
  for (const url of ["https://old.example", "https://desk.example/r&d"])
    expect(basketweave("deploy", "--url", url, "--out", out).status).toBe(0);
  const text = ["manifest.xml", "functions.json"].map((name) => readFileSync(join(out, name), "utf8")).join();
  const addresses = text.match(/https:[^"#]+/g);
  expect(addresses.length).toBeGreaterThan(50);
  expect(
    addresses.filter((address) => !existsSync(join(out, address.replace("https://desk.example/r%26d/", "")))),
  ).toEqual([]);
  expect(readFileSync(join(out, "functions.html"), "utf8")).toContain('id="GC.CALL"');
});

test("deploy refuses plain HTTP, and a folder that holds something else", () => {
  expect(basketweave("deploy", "--url", "http://desk.example", "--out", join(folder, "new")).stderr).toMatch(/https/);
  expect(basketweave("deploy", "--url", "https://desk.example", "--out", folder).stderr).toMatch(/not empty/);
});
