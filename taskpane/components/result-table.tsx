import type { JSX } from "preact";
import { useId } from "preact/hooks";

interface Props {
  readonly headings: readonly string[];
  /** The second cell of each is its main figure. */
  readonly rows: readonly (readonly string[])[];
  /** Lets the user pick a row. */
  readonly choice?: { readonly row: number; readonly onChange: (row: number) => void };
}

export function ResultTable({ headings, rows, choice }: Props): JSX.Element {
  const group = useId();
  return (
    <div class="bw-scroll">
      <table class="bw-table">
        <thead>
          <tr>
            {headings.map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([label, ...cells], k) => (
            <tr key={k} class={k === choice?.row ? "bw-chosen" : ""} onClick={() => choice?.onChange(k)}>
              <td>
                {choice ? (
                  <label class="bw-choice">
                    <input type="radio" name={group} checked={k === choice.row} onChange={() => choice.onChange(k)} />
                    {label}
                  </label>
                ) : (
                  label
                )}
              </td>
              {cells.map((cell, column) => (
                <td key={column} class={column === 0 ? "bw-figure" : ""}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
