import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../functions/catalog";
import { PricingError } from "../../src/errors";
import { fullAddress, overlap, rectangleOf, type Area } from "../workbook/area";
import type { Contents, Workbook } from "../workbook/workbook";
import { OutcomeMessage, type Outcome } from "./outcome-message";

export interface Output {
  readonly label: string;
  /** Every cell that the result will cover, with null where a formula spills. */
  readonly cells: Contents | ((corner: Area) => Contents);
}

interface Props {
  readonly workbook: Workbook;
  readonly outputs: readonly Output[];
  /** The ranges that the result came from, which are never overwritten. */
  readonly inputs: readonly Area[];
}

/** Writes at the selected cell, and asks before it replaces anything. */
export function WriteToSheet({ workbook, outputs, inputs }: Props): JSX.Element {
  const [pending, setPending] = useState<{ area: Area; cells: Contents }>();
  const [outcome, setOutcome] = useState<Outcome>();
  const keepButton = useRef<HTMLButtonElement>(null);
  const opener = useRef<HTMLElement>();
  useEffect(() => (pending ? keepButton : opener).current?.focus(), [pending]);

  const attempt = (action: () => Promise<void>): void => {
    setPending(undefined);
    setOutcome(undefined);
    action().catch((error) => setOutcome({ text: messageOf(error), isError: true }));
  };
  const write = async (area: Area, cells: Contents): Promise<void> => {
    await workbook.write(area, cells);
    setOutcome({ text: `Written to ${fullAddress(area)}.` });
  };
  const writeOrAsk = async (output: Output["cells"]): Promise<void> => {
    const corner = await workbook.selection();
    const cells = typeof output === "function" ? output(corner) : output;
    const area = { ...corner, ...rectangleOf(corner, cells) };
    if (inputs.some((input) => overlap(input, area))) {
      throw new PricingError(
        `${fullAddress(area)} holds inputs of this result. Select an empty cell on the sheet first.`,
      );
    }
    if (await workbook.isEmpty(area)) await write(area, cells);
    else setPending({ area, cells });
  };

  return (
    <div class="bw-write">
      <p class="bw-hint">Write at the selected cell:</p>
      <div class="bw-actions">
        {outputs.map(({ label, cells }) => (
          <button
            key={label}
            type="button"
            onClick={(event) => {
              opener.current = event.currentTarget;
              attempt(() => writeOrAsk(cells));
            }}
          >
            {label}
          </button>
        ))}
      </div>
      {pending && (
        <div class="bw-message bw-warning" role="alertdialog" aria-label="Overwrite cells?">
          <p>{fullAddress(pending.area)} is not empty.</p>
          <div class="bw-actions">
            <button type="button" onClick={() => attempt(() => write(pending.area, pending.cells))}>
              Overwrite
            </button>
            <button type="button" ref={keepButton} onClick={() => setPending(undefined)}>
              Keep
            </button>
          </div>
        </div>
      )}
      <OutcomeMessage outcome={outcome} />
    </div>
  );
}

/** A formula in the first cell of the space that its result takes. */
export function spillSpace(formula: Contents[number][number], result: Contents): Contents {
  return result.map((row, i) => row.map((_, j) => (i + j === 0 ? formula : null)));
}
