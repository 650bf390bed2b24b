import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Where a build expects to be served from. */
const BUILT_FOR = "https://localhost:3000/";

function baseOf(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url?.protocol !== "https:" || url.search || url.hash || url.username || url.password)
    throw new Error(
      "--url must be an https:// address with no query or password, since Excel loads add-ins only from those.",
    );
  return `${url.origin}${url.pathname}`
    .replace(/\/*$/, "/")
    .replace(/[&'"<>]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

/** Writes the add-in's site for a host of the user's own. An earlier one is updated; other people's files are never touched. */
export function runDeploy(site: string, address: string, out: string): void {
  const base = baseOf(address);
  const isEarlierSite = ["manifest.xml", "functions.json", "taskpane.js"].every((name) => existsSync(join(out, name)));
  if (existsSync(out) && readdirSync(out).length > 0 && !isEarlierSite)
    throw new Error(`${out} is not empty, and does not hold an earlier Basketweave site. Choose a new folder.`);
  cpSync(site, out, { recursive: true });
  for (const name of ["manifest.xml", "functions.json"])
    writeFileSync(
      join(out, name),
      readFileSync(join(site, name), "utf8").replaceAll(BUILT_FOR, () => base),
    );
  console.log(`Serve ${out} at ${base}, with "Access-Control-Allow-Origin: *" on functions.json.`);
  console.log(`Then give Excel ${join(out, "manifest.xml")}.`);
}
