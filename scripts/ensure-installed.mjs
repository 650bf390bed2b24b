// Runs `npm ci` when node_modules does not hold the locked versions. Plain JavaScript: it runs before any tool exists.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

/** @typedef {{ version?: string, optional?: boolean, devOptional?: boolean }} LockedPackage */

/** @param {string} file */
const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

/** @param {[string, LockedPackage]} entry */
function isInstalled([folder, locked]) {
  if (folder === "" || locked.optional || locked.devOptional) return true;
  const manifest = `${folder}/package.json`;
  return existsSync(manifest) && readJson(manifest).version === locked.version;
}

/** @type {Record<string, LockedPackage>} */
const packages = readJson("package-lock.json").packages;
if (!Object.entries(packages).every(isInstalled)) {
  console.log("Installing packages. This takes a minute or two, once.");
  process.exit(spawnSync("npm ci --include=dev --ignore-scripts", { stdio: "inherit", shell: true }).status ?? 1);
}
