import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { show } from "../../src/errors";
import { ERRORS_FOR_95_PERCENT } from "../../src/simulation/statistics";
import { Chart } from "../components/chart";
import { ResultTable } from "../components/result-table";
import { spillSpace, WriteToSheet } from "../components/write-to-sheet";
import { decimalsFor, formatFixed } from "../format";
import type { Workbook } from "../workbook/workbook";
import type { SimulationRun } from "./simulation-run";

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
      <ResultTable
        headings={["Strike", "Price", "Std error"]}
        rows={latest.prices.map(({ price, standardError }, k) => [
          show(strikes[k]),
          formatFixed(price, decimals),
          formatFixed(standardError, decimals),
        ])}
        choice={{ row: charted, onChange: setChosen }}
      />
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
