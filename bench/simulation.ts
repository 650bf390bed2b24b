import { execFileSync } from "node:child_process";
import { call, onWorkers, time, YARDSTICK_PATHS, type Figure } from "./measure";
import { FIVE_ASSET_CALL, PLAIN_PATHS } from "./trades";

const TIMED_PATHS = 2e7;

/** Milliseconds per plain path. */
export const timePlainPath = (workers: number): Promise<number> =>
  onWorkers(workers, async () => {
    const run = (seed: number): Promise<unknown> =>
      call("MC.PRICE", "BS", ...FIVE_ASSET_CALL, `${PLAIN_PATHS}; paths=${TIMED_PATHS}; seed=${seed}`);
    return (await time(run, 3)) / TIMED_PATHS;
  });

/** The peak resident megabytes of the built command line, in a process of its own. */
function peakMemory(paths: number): number {
  const formula = `=MC.PRICE("BS",{"Spot","Vol";35,0.2;25,0.2;20,0.2;15,0.2;5,0.2},0,100,1,0.05,"call","${PLAIN_PATHS}; paths=${paths}")`;
  const script = `process.on("exit", () => console.log(process.resourceUsage().maxRSS)); require("./dist/cli.js")`;
  const output = execFileSync(process.execPath, ["-e", script, "eval", formula], { encoding: "utf8" });
  return Number(output.trim().split("\n").pop()) / 1024;
}

export async function* simulationFigures(yardstick: number): AsyncGenerator<Figure> {
  const onOneCore = await timePlainPath(1);
  yield {
    name: "Plain paths, one core",
    value: yardstick / YARDSTICK_PATHS / onOneCore,
    unit: "× the yardstick",
    atLeast: 4,
  };
  yield {
    name: "Plain paths, two cores",
    value: onOneCore / (await timePlainPath(2)),
    unit: "× one core",
    atLeast: 1.7,
  };
  yield {
    name: "Peak memory at 10^8 paths",
    value: peakMemory(1e8) / peakMemory(1e6),
    unit: "× that at 10^6",
    atMost: 1.2,
  };
}
