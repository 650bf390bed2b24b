// Some builds of Excel lose an error's message, and all of them cut it short, so the pane lists the latest.

export interface RecentError {
  readonly functionName: string;
  readonly address?: string;
  readonly message: string;
  readonly time: Date;
}

const MOST_ERRORS = 100;

let errors: readonly RecentError[] = [];
const listeners = new Set<() => void>();

function publish(latest: readonly RecentError[]): void {
  errors = latest;
  for (const listener of listeners) listener();
}

/** Newest first. */
export function recentErrors(): readonly RecentError[] {
  return errors;
}

export function recordError(error: Omit<RecentError, "time">): void {
  const others = errors.filter(({ address, message }) => address !== error.address || message !== error.message);
  publish([{ ...error, time: new Date() }, ...others.slice(0, MOST_ERRORS - 1)]);
}

export function clearErrors(): void {
  publish([]);
}

/** Returns the function that stops listening. */
export function onErrorsChanged(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
