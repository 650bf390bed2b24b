import wasm from "#kernel.wasm";
import { expose, type Endpoint } from "comlink";
import { loadKernel } from "../../src/simulation/kernel/load-kernel";
import { createJobRunner } from "./jobs";

/** The body of every worker, in a browser or in Node. */
export function serveJobs(endpoint: Endpoint): void {
  expose(
    createJobRunner(() => loadKernel(wasm)),
    endpoint,
  );
}
