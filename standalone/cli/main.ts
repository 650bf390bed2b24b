import { join } from "node:path";
import { parseArgs } from "node:util";
import { attachPool } from "../../functions/jobs/compute";
import packageFile from "../../package.json";
import { threadPool } from "../node/thread-pool";
import { runEval } from "./eval-command";

const USAGE = `Usage: basketweave eval [--json] [--workers N] [FORMULA...]

Evaluates worksheet formulas without Excel. With no formula, reads one per line from standard input.

  --json       one line per formula: {"value": ...} or {"error": "#VALUE!", "message": "..."}
  --workers N  worker threads (default: one per core, at most 8); results do not depend on it
  --version    the version

Example: basketweave eval '=GC.CALL(100,100,1,0,0,{0.2,0,0})'
Exit status: 0 when every formula gave a value, 1 when one did not, 2 for wrong usage.`;

const FLAGS = {
  json: { type: "boolean" },
  workers: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean" },
} as const;

async function main(): Promise<number> {
  const { values, positionals } = parseArgs({ options: FLAGS, allowPositionals: true });
  if (values.help || values.version) {
    console.log(values.help ? USAGE : packageFile.version);
    return 0;
  }
  const [command, ...rest] = positionals;
  if (command !== "eval") throw new Error(command ? `There is no command "${command}".` : "Give a command.");
  if (values.workers !== undefined && !/^[1-9]\d*$/.test(values.workers))
    throw new Error("--workers takes a whole number above zero.");
  const pool = threadPool(join(__dirname, "worker.js"), values.workers ? Number(values.workers) : undefined);
  attachPool(pool);
  try {
    return (await runEval(rest, values.json ?? false)) ? 0 : 1;
  } finally {
    pool.close();
  }
}

// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

main().then(
  (status) => (process.exitCode = status),
  (error: Error) => {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exitCode = 2;
  },
);
