import { wrap, type Endpoint } from "comlink";
import { PricingError } from "../../src/errors";
import type { JobName, JobResult, Jobs } from "./jobs";

export interface PoolWorker {
  readonly endpoint: Endpoint;
  terminate(): void;
}

/** Starts a worker that serves jobs. `onDeath` may be called more than once, and after `terminate`. */
export type SpawnWorker = (onDeath: () => void) => PoolWorker;

interface Task {
  readonly name: JobName;
  readonly args: unknown[];
  readonly signal: AbortSignal;
  deaths: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Slot {
  readonly worker: PoolWorker;
  readonly jobs: Record<JobName, (...args: unknown[]) => Promise<unknown>>;
  task?: Task;
}

const MOST_WORKERS = 8;
const MOST_DEATHS_PER_TASK = 3;
/** Milliseconds. A simulation block ends within this; anything longer is stopped by ending its worker. */
const CANCEL_GRACE = 150;

/** Runs jobs in the order they come. Workers start on demand, and one that dies is replaced and its job rerun. */
export class WorkerPool {
  readonly size: number;
  private readonly slots = new Set<Slot>();
  private readonly waiting = new Set<Task>();

  constructor(
    private readonly spawn: SpawnWorker,
    cores: number,
  ) {
    this.size = Math.min(Math.max(cores, 1), MOST_WORKERS);
  }

  /** How many jobs are running or waiting. */
  get load(): number {
    return this.waiting.size + [...this.slots].filter(({ task }) => task).length;
  }

  run<Name extends JobName>(name: Name, args: Parameters<Jobs[Name]>, signal: AbortSignal): Promise<JobResult<Name>> {
    if (signal.aborted) return Promise.reject(signal.reason as Error);
    let onAbort: () => void;
    return new Promise<JobResult<Name>>((resolve, reject) => {
      const task: Task = { name, args, signal, deaths: 0, resolve, reject };
      onAbort = () => this.cancel(task);
      signal.addEventListener("abort", onAbort);
      this.waiting.add(task);
      this.dispatch();
    }).finally(() => signal.removeEventListener("abort", onAbort));
  }

  /** Ends every worker and fails every job. The pool starts afresh if it is used again. */
  close(): void {
    const tasks = [...this.waiting, ...[...this.slots].map(({ task }) => task)];
    this.waiting.clear();
    for (const slot of this.slots) this.retire(slot);
    for (const task of tasks) task?.reject(new PricingError("The calculation was stopped. Recalculate the cell."));
  }

  private dispatch(): void {
    for (const task of this.waiting) {
      const idle = [...this.slots].find((slot) => !slot.task);
      if (!idle && this.slots.size >= this.size) return;
      this.waiting.delete(task);
      try {
        this.start(idle ?? this.addSlot(), task);
      } catch (error) {
        task.reject(new PricingError(`A worker could not be started (${String(error)}). Reload the add-in.`));
      }
    }
  }

  private addSlot(): Slot {
    const worker = this.spawn(() => this.bury(slot));
    const slot: Slot = { worker, jobs: wrap(worker.endpoint) as unknown as Slot["jobs"] };
    this.slots.add(slot);
    return slot;
  }

  private start(slot: Slot, task: Task): void {
    slot.task = task;
    const finish = (settle: (outcome: unknown) => void) => (outcome: unknown) => {
      if (slot.task !== task) return;
      slot.task = undefined;
      settle(outcome);
      this.dispatch();
    };
    slot.jobs[task.name](...task.args).then(finish(task.resolve), finish(task.reject));
  }

  private retire(slot: Slot): void {
    this.slots.delete(slot);
    slot.task = undefined;
    slot.worker.terminate();
  }

  private bury(slot: Slot): void {
    if (!this.slots.has(slot)) return;
    const { task } = slot;
    this.retire(slot);
    if (task && !task.signal.aborted) {
      if (++task.deaths < MOST_DEATHS_PER_TASK) this.waiting.add(task);
      else
        task.reject(
          new PricingError("The workers keep stopping on this calculation. Reload the add-in, or try a smaller one."),
        );
    }
    this.dispatch();
  }

  private cancel(task: Task): void {
    this.waiting.delete(task);
    task.reject(task.signal.reason);
    const slot = [...this.slots].find((candidate) => candidate.task === task);
    if (slot) setTimeout(() => slot.task === task && this.bury(slot), CANCEL_GRACE);
  }
}
