import { WorkerPool, type PoolWorker } from "./pool";

function spawnWebWorker(onDeath: () => void): PoolWorker {
  const worker = new Worker(new URL("./web-worker-entry.ts", import.meta.url), { name: "basketweave-worker" });
  worker.addEventListener("error", onDeath);
  worker.addEventListener("messageerror", onDeath);
  worker.addEventListener("message", ({ data }: MessageEvent<{ lifeline?: string }>) => {
    // The worker holds this lock for as long as it lives.
    if (data.lifeline) navigator.locks.request(data.lifeline, onDeath).catch(() => undefined);
  });
  return { endpoint: worker, terminate: () => worker.terminate() };
}

export function webWorkerPool(): WorkerPool {
  return new WorkerPool(spawnWebWorker, navigator.hardwareConcurrency || 2);
}
