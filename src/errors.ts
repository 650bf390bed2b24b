/** A fault that the user can mend. Its message names the cause and the fix, and is shown as it stands. */
export class PricingError extends Error {
  override readonly name = "PricingError";
}

/** By name, since an error that comes back from a worker has lost its class. */
export function isPricingError(error: unknown): error is PricingError {
  return (error as Error | undefined)?.name === "PricingError";
}

/** A number as messages show it. */
export function show(value: number, digits = 8): string {
  return String(Number(value.toPrecision(digits)));
}

/** A count with thousands separators, the same in every locale. */
export function showCount(count: number): string {
  return count.toLocaleString("en-US", { maximumFractionDigits: 0 });
}
