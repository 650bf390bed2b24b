// Builds dist/: the add-in's site, the sandbox's site and the command line.
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import type { ICustomFunctionsMetadata } from "custom-functions-metadata";
import { transpileDeclaration } from "typescript";
import webpack from "webpack";
import { withNamespace } from "../standalone/server/manifest";
import configurations from "../webpack.config.js";
import { referenceMarkdown, referencePage } from "./function-reference";
import { compileKernel, generateMetadata } from "./generate";

async function bundle(): Promise<void> {
  const only = process.argv.slice(2);
  const compiler = webpack(
    configurations.filter(({ name = "" }) => (only.length === 0 ? name !== "bench" : only.includes(name))),
  );
  const stats = await promisify(compiler.run.bind(compiler))();
  await promisify(compiler.close.bind(compiler))();
  if (stats?.hasErrors() || stats?.hasWarnings()) throw new Error(stats.toString("errors-warnings"));
}

async function build(): Promise<void> {
  if (process.argv.length === 2) rmSync("dist", { recursive: true, force: true });
  mkdirSync("build", { recursive: true });
  compileKernel("build/kernel.wasm");
  await generateMetadata("build/functions.json");
  await bundle();
  chmodSync("dist/cli.js", 0o755);
  cpSync("build/functions.json", "dist/addin/functions.json");
  for (const site of ["addin", "sandbox"]) {
    cpSync("taskpane/icons", `dist/${site}/icons`, { recursive: true });
    cpSync("NOTICE.md", `dist/${site}/NOTICE.md`);
  }
  writeFileSync(
    "dist/addin/manifest.xml",
    withNamespace(readFileSync("manifest.xml", "utf8"), process.env.BASKETWEAVE_PREFIX),
  );
  const { functions } = JSON.parse(readFileSync("build/functions.json", "utf8")) as ICustomFunctionsMetadata;
  writeFileSync("dist/addin/functions.html", referencePage(functions));
  writeFileSync("docs/functions.md", referenceMarkdown(functions));
  writeFileSync(
    "dist/index.d.ts",
    transpileDeclaration(readFileSync("standalone/library/index.ts", "utf8"), {}).outputText,
  );
  console.log("Built dist/");
}

build().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
