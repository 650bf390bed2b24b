import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { show } from "../../src/errors";
import { Chart } from "../components/chart";
import { spillSpace, WriteToSheet } from "../components/write-to-sheet";
import { decimalsFor, formatFixed } from "../format";
import type { Workbook } from "../workbook/workbook";
import type { SimulationRun } from "./simulation-run";

const ERRORS_FOR_95_PERCENT = 1.96;

interface Props {
  readonly workbook: Workbook;
  readonly run: SimulationRun;
  readonly isRunning: boolean;
}

export function SimulationResult({ workbook, run, isRunning }: Props): JSX.Element {
  const { simulation, history, inputs, formula } = run;
  const { strikes } = simulation.request.options;
  const [chosen, setChosen] = useState<number>();
  const charted = chosen !== undefined && chosen < strikes.length ? chosen : Math.floor((strikes.length - 1) / 2);
  const latest = history[history.length - 1];
  const offset = (errors: number): number[] =>
    history.map(({ prices }) => prices[charted].price + errors * prices[charted].standardError);
  const values = simulation.rows(latest);
  const decimals = Math.max(...latest.prices.map(({ standardError }) => decimalsFor(standardError)));

  return (
    <section aria-label="Result">
      <div class="bw-scroll">
        <table class="bw-table">
          <thead>
            <tr>
              <th>Strike</th>
              <th>Price</th>
              <th>Std error</th>
            </tr>
          </thead>
          <tbody>
            {latest.prices.map(({ price, standardError }, k) => (
              <tr key={k} class={k === charted ? "bw-chosen" : ""} onClick={() => setChosen(k)}>
                <td>
                  <label class="bw-choice">
                    <input type="radio" name="charted-strike" checked={k === charted} onChange={() => setChosen(k)} />
                    {show(strikes[k])}
                  </label>
                </td>
                <td class="bw-figure">{formatFixed(price, decimals)}</td>
                <td>{formatFixed(standardError, decimals)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Chart
        title={`Convergence at strike ${show(strikes[charted])}`}
        x={history.map(({ paths }) => paths)}
        xLabel="Paths"
        isLogX
        series={[
          { label: "Price", values: offset(0), look: "line", color: 1 },
          { label: "95% confidence", values: offset(ERRORS_FOR_95_PERCENT), look: "band", color: 1 },
          { label: "", values: offset(-ERRORS_FOR_95_PERCENT), look: "band", color: 1 },
        ]}
      />
      {!isRunning && (
        <WriteToSheet
          workbook={workbook}
          inputs={inputs}
          outputs={[
            { label: "Write values", cells: values },
            { label: "Write formula", cells: spillSpace(formula, values) },
          ]}
        />
      )}
    </section>
  );
}
