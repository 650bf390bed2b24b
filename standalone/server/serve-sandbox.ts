import { spawn } from "node:child_process";
import { isPortTaken, serveFolder } from "./static-server";

const USUAL_PORT = 3100;

function openBrowser(url: string): void {
  const command = { win32: "explorer", darwin: "open" }[process.platform as string] ?? "xdg-open";
  // Without a desktop there is nothing to open it with, and the printed address is enough.
  spawn(command, [url], { stdio: "ignore", detached: true })
    .on("error", () => undefined)
    .unref();
}

/** Without a port it takes the usual one or, if that is busy, any free one. */
export async function serveSandbox(root: string, port?: number): Promise<void> {
  const { url } = await serveFolder(root, port ?? USUAL_PORT).catch((error) => {
    if (!isPortTaken(error)) throw error;
    if (port !== undefined) throw new Error(`Port ${port} is in use. Choose another.`);
    return serveFolder(root, 0);
  });
  console.log(`The Basketweave sandbox is at ${url}\nPress Ctrl+C to stop.`);
  if (process.stdout.isTTY) openBrowser(url);
}
