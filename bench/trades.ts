/** The yardstick's trade, after the model: a one-year call on five independent assets. */
export const FIVE_ASSET_CALL = [
  [["Spot", "Vol", "Lambda", "JumpVol"], ...[35, 25, 20, 15, 5].map((spot) => [spot, 0.2, 1, 0.2])],
  0,
  100,
  1,
  0.05,
  "call",
] as const;

export const PLAIN_PATHS = "sampler=pseudo; reduce=off";
