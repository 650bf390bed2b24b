import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/umd/node-adapter";
import { WorkerPool, type SpawnWorker } from "../../functions/jobs/pool";

/** `script` is the built worker, dist/worker.js. */
export function spawnThread(script: string): SpawnWorker {
  return (onDeath) => {
    const thread = new Worker(script).on("error", onDeath).on("exit", onDeath);
    return { endpoint: nodeEndpoint(thread), terminate: () => void thread.terminate() };
  };
}

/** Its threads keep the process alive until the pool is closed. */
export function threadPool(script: string, cores = availableParallelism()): WorkerPool {
  return new WorkerPool(spawnThread(script), cores);
}
