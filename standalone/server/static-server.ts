import { createReadStream } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { createServer as createSecureServer, type ServerOptions } from "node:https";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { pipeline } from "node:stream/promises";

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json; charset=utf-8",
  ".md": "text/plain; charset=utf-8",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".xml": "application/xml; charset=utf-8",
};
/** Any other name means that someone else's page has pointed its own domain at this machine. */
const LOCAL_HOST = /^(localhost|127\.0\.0\.1)(:\d+)?$/i;

/** The file that a URL names, provided that it really lies under `root`, links resolved. */
async function fileFor(root: string, url: string): Promise<string | undefined> {
  try {
    const path = decodeURIComponent(url.split("?")[0]);
    const file = await realpath(join(root, path === "/" ? "index.html" : path));
    return file.startsWith((await realpath(root)) + sep) && (await stat(file)).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

async function respond(root: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const refuse = (status: number, reason: string): void =>
    void response.writeHead(status, { "Content-Type": "text/plain" }).end(reason);
  if (!LOCAL_HOST.test(request.headers.host ?? "")) return refuse(403, "Open this page as localhost.");
  if (request.method !== "GET" && request.method !== "HEAD") return refuse(405, "Only GET is served.");
  const file = await fileFor(root, request.url ?? "/");
  if (!file) return refuse(404, "Not found.");
  response.writeHead(200, {
    "Content-Type": CONTENT_TYPES[extname(file)] ?? "application/octet-stream",
    "Cache-Control": "no-cache",
    "X-Content-Type-Options": "nosniff",
    // Excel on the web fetches the metadata from its own origin.
    ...(file.endsWith(`${sep}functions.json`) && { "Access-Control-Allow-Origin": "*" }),
  });
  await pipeline(createReadStream(file), response);
}

export interface Site {
  readonly url: string;
  readonly server: Server;
}

/** Serves one folder on the loopback address. Port 0 takes any free one. */
export function serveFolder(root: string, port: number, tls?: ServerOptions): Promise<Site> {
  const handle = (request: IncomingMessage, response: ServerResponse): void => {
    respond(root, request, response).catch(() => response.destroy());
  };
  const server = tls ? createSecureServer(tls, handle) : createServer(handle);
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, "127.0.0.1", () => {
      resolve({ server, url: `${tls ? "https" : "http"}://localhost:${(server.address() as AddressInfo).port}/` });
    });
  });
}

export const isPortTaken = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === "EADDRINUSE";
