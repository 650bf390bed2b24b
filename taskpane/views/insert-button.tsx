import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../../functions/catalog";
import { OutcomeMessage, type Outcome } from "../components/outcome-message";
import type { SheetLayout, Workbook } from "../workbook/workbook";

interface Props {
  readonly workbook: Workbook;
  readonly label: string;
  readonly layout: () => SheetLayout;
}

export function InsertButton({ workbook, label, layout }: Props): JSX.Element {
  const [outcome, setOutcome] = useState<Outcome>();
  const insert = (): void =>
    void workbook.addSheet(layout()).then(
      (sheet) => setOutcome({ text: `Inserted as the sheet "${sheet}".` }),
      (error) => setOutcome({ text: messageOf(error), isError: true }),
    );
  return (
    <>
      <button type="button" onClick={insert}>
        {label}
      </button>
      <OutcomeMessage outcome={outcome} />
    </>
  );
}
