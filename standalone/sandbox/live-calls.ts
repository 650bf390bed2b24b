// Slow and streaming functions for a grid that can only call synchronously: a cell gets a placeholder at once, and
// is marked for recalculation whenever there is something new to show.
import { Call } from "../../functions/call";
import { callFunction, messageOf, type WorksheetFunction } from "../../functions/catalog";
import type { Spill } from "../../functions/cells/spill";

export type Outcome = { readonly spill: Spill } | { readonly message: string };

interface LiveCall {
  readonly name: string;
  readonly call: Call;
  outcome?: Outcome;
  /** The latest calculation that asked for it. */
  pass: number;
}

export interface GridCell {
  /** Tells cells apart. */
  readonly key: string;
  readonly address: string;
  formula(): string;
  markDirty(): void;
}

export class LiveCalls {
  private readonly cells = new Map<string, { cell: GridCell; calls: Map<string, LiveCall> }>();
  private pass = 0;

  /** Undefined until there is a first result. */
  outcomeOf(cell: GridCell, target: WorksheetFunction, args: readonly unknown[]): Outcome | undefined {
    const entry = this.cells.get(cell.key) ?? { cell, calls: new Map<string, LiveCall>() };
    this.cells.set(cell.key, entry);
    const key = JSON.stringify([target.name, args]);
    const live = entry.calls.get(key) ?? this.start(cell, target, args);
    entry.calls.set(key, live);
    live.pass = this.pass;
    return live.outcome;
  }

  errorAt(cellKey: string): string | undefined {
    const outcomes = [...(this.cells.get(cellKey)?.calls.values() ?? [])].map(({ outcome }) => outcome);
    return outcomes.find((outcome) => outcome !== undefined && "message" in outcome)?.message;
  }

  /** Cancels the calls whose cell was recalculated without them, or no longer holds them. Call it after each calculation. */
  sweep(): void {
    for (const [cellKey, { cell, calls }] of this.cells) {
      const formula = cell.formula().toUpperCase();
      const latest = Math.max(...[...calls.values()].map(({ pass }) => pass));
      for (const [key, { name, call, pass }] of calls) {
        if (pass === latest && formula.includes(name)) continue;
        call.cancel();
        calls.delete(key);
      }
      if (calls.size === 0) this.cells.delete(cellKey);
    }
    this.pass++;
  }

  private start(cell: GridCell, target: WorksheetFunction, args: readonly unknown[]): LiveCall {
    const live: LiveCall = { name: target.name, call: new Call(cell.address), pass: this.pass };
    const show = (outcome: Outcome): void => {
      if (live.call.isCancelled) return;
      live.outcome = outcome;
      cell.markDirty();
    };
    callFunction(target, args, live.call, (spill) => show({ spill })).then(
      (spill) => show({ spill }),
      (error) => show({ message: messageOf(error) }),
    );
    return live;
  }
}
