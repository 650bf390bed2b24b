import { wrap, type Endpoint } from "comlink";
import { PricingError } from "../../src/errors";
import type { JobName, JobOutcome, JobRequest, JobResult, Jobs, RunJobs } from "./jobs";

export interface PoolWorker {
  readonly endpoint: Endpoint;
  terminate(): void;
}

/** Starts a worker that serves jobs. `onDeath` may be called more than once, and after `terminate`. */
export type SpawnWorker = (onDeath: () => void) => PoolWorker;

interface Task extends JobRequest {
  readonly signal: AbortSignal;
  deaths: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Slot {
  readonly worker: PoolWorker;
  readonly runJobs: RunJobs;
  /** Empty while it is idle. */
  batch: readonly Task[];
}

const MOST_WORKERS = 8;
const MOST_DEATHS_PER_TASK = 3;
const LARGEST_BATCH = 64;
/** Milliseconds. A simulation block ends within this; anything longer is stopped by ending its worker. */
const CANCEL_GRACE = 150;

/**
 * Runs jobs in the order they come, several to a message when many are waiting. Workers start on demand, and one that
 * dies is replaced and its jobs rerun.
 */
export class WorkerPool {
  readonly size: number;
  private readonly slots = new Set<Slot>();
  private readonly waiting: Task[] = [];
  /** Follows what the workers get through, so that slow jobs are not sent only to be sent back. */
  private batchSize = 4;

  constructor(
    private readonly spawn: SpawnWorker,
    cores: number,
  ) {
    this.size = Math.min(Math.max(cores, 1), MOST_WORKERS);
  }

  /** How many jobs are running or waiting. */
  get load(): number {
    return (
      this.waiting.filter(({ signal }) => !signal.aborted).length + [...this.slots].flatMap(({ batch }) => batch).length
    );
  }

  run<Name extends JobName>(name: Name, args: Parameters<Jobs[Name]>, signal: AbortSignal): Promise<JobResult<Name>> {
    if (signal.aborted) return Promise.reject(signal.reason as Error);
    let onAbort: () => void;
    return new Promise<JobResult<Name>>((resolve, reject) => {
      const task: Task = { name, args, signal, deaths: 0, resolve, reject };
      onAbort = () => this.cancel(task);
      signal.addEventListener("abort", onAbort);
      this.waiting.push(task);
      this.dispatch();
    }).finally(() => signal.removeEventListener("abort", onAbort));
  }

  /** Ends every worker and fails every job. The pool starts afresh if it is used again. */
  close(): void {
    const tasks = [...this.waiting.splice(0), ...[...this.slots].flatMap((slot) => this.retire(slot))];
    for (const task of tasks) task.reject(new PricingError("The calculation was stopped. Recalculate the cell."));
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const idle = [...this.slots].find(({ batch }) => batch.length === 0);
      if (!idle && this.slots.size >= this.size) return;
      // A job that was running when a worker died goes alone, so that it takes no others down again.
      const count =
        this.waiting[0].deaths > 0 ? 1 : Math.min(this.batchSize, Math.ceil(this.waiting.length / (4 * this.size)));
      const batch = this.waiting.splice(0, count).filter(({ signal }) => !signal.aborted);
      try {
        if (batch.length > 0) this.start(idle ?? this.addSlot(), batch);
      } catch (error) {
        for (const task of batch)
          task.reject(new PricingError(`A worker could not be started (${String(error)}). Reload the add-in.`));
      }
    }
  }

  private addSlot(): Slot {
    const worker = this.spawn(() => this.bury(slot, 1));
    const slot: Slot = { worker, runJobs: wrap<RunJobs>(worker.endpoint), batch: [] };
    this.slots.add(slot);
    return slot;
  }

  private start(slot: Slot, batch: readonly Task[]): void {
    slot.batch = batch;
    const finish = (outcomes: readonly JobOutcome[]): void => {
      if (slot.batch !== batch) return;
      slot.batch = [];
      this.waiting.unshift(...batch.slice(outcomes.length));
      this.batchSize = outcomes.length < batch.length ? outcomes.length : Math.min(2 * this.batchSize, LARGEST_BATCH);
      this.dispatch();
      outcomes.forEach((outcome, k) => {
        if ("result" in outcome) batch[k].resolve(outcome.result);
        else batch[k].reject(new (outcome.isPricingError ? PricingError : Error)(outcome.message));
      });
    };
    slot
      .runJobs(batch.map(({ name, args }) => ({ name, args })))
      .then(finish, (error) => finish(batch.map(() => ({ message: String(error), isPricingError: false }))));
  }

  /** Returns the jobs that it had. */
  private retire(slot: Slot): readonly Task[] {
    const { batch } = slot;
    this.slots.delete(slot);
    slot.batch = [];
    slot.worker.terminate();
    return batch;
  }

  /** `blame` is added to the deaths of its jobs. */
  private bury(slot: Slot, blame: number): void {
    if (!this.slots.has(slot)) return;
    for (const task of this.retire(slot).toReversed()) {
      task.deaths += blame;
      if (task.deaths < MOST_DEATHS_PER_TASK) this.waiting.unshift(task);
      else
        task.reject(
          new PricingError("The workers keep stopping on this calculation. Reload the add-in, or try a smaller one."),
        );
    }
    this.dispatch();
  }

  /** A waiting job is dropped when its turn comes. */
  private cancel(task: Task): void {
    task.reject(task.signal.reason);
    const slot = [...this.slots].find(({ batch }) => batch.includes(task));
    if (slot) setTimeout(() => slot.batch.includes(task) && this.bury(slot, 0), CANCEL_GRACE);
  }
}
