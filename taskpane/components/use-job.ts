import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../functions/catalog";
import { recordError } from "../../functions/recent-errors";

export interface JobState<Result> {
  readonly status: "idle" | "running" | "done" | "cancelled" | "failed";
  /** The latest, which a cancelled job keeps. */
  readonly result?: Result;
  readonly seconds: number;
  readonly error?: string;
}

export interface Job<Result> extends JobState<Result> {
  /** Starts afresh, calling off any job under way. `work` yields its result so far, as often as it likes. */
  start(work: (signal: AbortSignal) => AsyncIterable<Result>): void;
  cancel(): void;
}

/** Milliseconds. */
const REDRAW_INTERVAL = 100;

/** `name` is what the list of recent errors calls the job. */
export function useJob<Result>(name: string): Job<Result> {
  const [state, setState] = useState<JobState<Result>>({ status: "idle", seconds: 0 });
  const current = useRef<AbortController>();
  useEffect(() => () => current.current?.abort(), []);

  async function follow(
    work: (signal: AbortSignal) => AsyncIterable<Result>,
    controller: AbortController,
  ): Promise<void> {
    const started = performance.now();
    let result: Result | undefined;
    const show = (status: JobState<Result>["status"], error?: string): void => {
      if (current.current !== controller) return;
      setState({ status, result: error ? undefined : result, seconds: (performance.now() - started) / 1000, error });
    };
    show("running");
    const redraws = setInterval(() => show("running"), REDRAW_INTERVAL);
    try {
      for await (result of work(controller.signal)) controller.signal.throwIfAborted();
      show("done");
    } catch (error) {
      if (controller.signal.aborted) return show("cancelled");
      recordError({ functionName: name, message: messageOf(error) });
      show("failed", messageOf(error));
    } finally {
      clearInterval(redraws);
    }
  }

  return {
    ...state,
    start(work) {
      current.current?.abort();
      current.current = new AbortController();
      void follow(work, current.current);
    },
    cancel: () => current.current?.abort(),
  };
}
