export type OptionType = "call" | "put";

/** European options on one underlying that differ only in strike. */
export interface OptionStrip {
  readonly strikes: readonly number[];
  readonly type: OptionType;
}

export function payoffSign(type: OptionType): 1 | -1 {
  return type === "call" ? 1 : -1;
}

export function intrinsicValue(forward: number, strike: number, type: OptionType): number {
  return Math.max(payoffSign(type) * (forward - strike), 0);
}
