import type { JSX } from "preact";

export interface Outcome {
  readonly text: string;
  readonly isError?: boolean;
}

export function OutcomeMessage({ outcome }: { outcome?: Outcome }): JSX.Element | null {
  if (!outcome) return null;
  return (
    <p class={`bw-message ${outcome.isError ? "bw-error" : "bw-success"}`} role={outcome.isError ? "alert" : "status"}>
      {outcome.text}
    </p>
  );
}
