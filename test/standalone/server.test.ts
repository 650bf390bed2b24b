import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serveFolder } from "../../standalone/server/static-server";

let folder, site;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), "basketweave-"));
  for (const name of ["site", "site-private"]) mkdirSync(join(folder, name));
  for (const file of ["site/index.html", "site/functions.json", "site-private/secret.txt"])
    writeFileSync(join(folder, file), file);
  symlinkSync(join(folder, "site-private"), join(folder, "site/link"), "junction");
  site = await serveFolder(join(folder, "site"), 0);
});

afterAll(() => {
  site.server.close();
  rmSync(folder, { recursive: true });
});

const get = (path, options = {}): Promise<any> =>
  new Promise((resolve) =>
    request({ host: "127.0.0.1", port: site.server.address().port, path, agent: false, ...options }, (response) =>
      resolve(response.resume()),
    ).end(),
  );

test("it listens on loopback only", () => {
  expect(site.server.address().address).toBe("127.0.0.1");
});

test("it serves its folder, with CORS on the metadata alone", async () => {
  const [page, metadata] = [await get("/?v=1"), await get("/functions.json")];
  expect([page.statusCode, page.headers["content-type"], page.headers["access-control-allow-origin"]]).toEqual([
    200,
    "text/html; charset=utf-8",
    undefined,
  ]);
  expect(metadata.headers["access-control-allow-origin"]).toBe("*");
});

test.each([
  "/../site-private/secret.txt",
  "/%2e%2e%2fsite-private/secret.txt",
  "/link/secret.txt",
  "/%00",
  "/%zz",
  "/missing",
])("%s is not found", async (path) => {
  expect((await get(path)).statusCode).toBe(404);
});

test("it refuses other host names and methods", async () => {
  expect((await get("/", { headers: { host: "example.test" } })).statusCode).toBe(403);
  expect((await get("/", { method: "POST" })).statusCode).toBe(405);
});
