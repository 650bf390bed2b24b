import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { CATALOG, messageOf, signatureOf, type WorksheetFunction } from "../../functions/catalog";
import { TextField } from "../components/fields";
import { exampleSheet } from "../examples/example-sheet";
import { typedName } from "../workbook/arguments";
import type { Workbook } from "../workbook/workbook";

function search(query: string): WorksheetFunction[] {
  const words = query.toLowerCase().split(/\s+/);
  const hasAll = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  return [...CATALOG.values()]
    .filter(({ name, description }) => hasAll(`${name} ${description}`))
    .sort(
      (one, other) => Number(hasAll(other.name)) - Number(hasAll(one.name)) || one.name.localeCompare(other.name, "en"),
    );
}

function FunctionEntry({ target, workbook }: { target: WorksheetFunction; workbook: Workbook }): JSX.Element {
  const [outcome, setOutcome] = useState<{ text: string; isError?: boolean }>();
  const insert = (): void =>
    void workbook.addSheet(exampleSheet(target.name)).then(
      (sheet) => setOutcome({ text: `Inserted as the sheet "${sheet}".` }),
      (error) => setOutcome({ text: messageOf(error), isError: true }),
    );
  return (
    <details class="bw-entry">
      <summary>
        <strong>{typedName(target.name)}</strong>
        <span>{target.description}</span>
      </summary>
      <code>={typedName(signatureOf(target))}</code>
      <dl>
        {target.parameters.map(({ name, description }) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{description}</dd>
          </div>
        ))}
      </dl>
      <button type="button" onClick={insert}>
        Insert example
      </button>
      {outcome && (
        <p class={`bw-message ${outcome.isError ? "bw-error" : "bw-success"}`} role="status">
          {outcome.text}
        </p>
      )}
    </details>
  );
}

export function FunctionsView({ workbook }: { workbook: Workbook }): JSX.Element {
  const [query, setQuery] = useState("");
  const found = search(query);
  return (
    <>
      <TextField label="Search functions" value={query} onChange={setQuery} placeholder="spread, implied vol, jump…" />
      <p class="bw-hint" role="status">
        {found.length === 0 ? "No function matches. Try fewer words." : `${found.length} of ${CATALOG.size} functions`}
      </p>
      {found.map((target) => (
        <FunctionEntry key={target.name} target={target} workbook={workbook} />
      ))}
    </>
  );
}
