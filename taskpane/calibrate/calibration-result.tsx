import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { show } from "../../src/errors";
import { ResultTable } from "../components/result-table";
import { WriteToSheet } from "../components/write-to-sheet";
import { formatBasisPoints } from "../format";
import type { Workbook } from "../workbook/workbook";
import { labelOf, type CalibrationRun, type FittedSmile } from "./calibration-run";
import { frozenBlocks, liveBlocks } from "./fit-blocks";
import { FitCharts } from "./fit-charts";

function warningsOf({ name, smile, fit, arbitrage }: FittedSmile): string[] {
  const label = labelOf(name, smile.expiry);
  const strikes = arbitrage.map((strike) => show(strike, 6)).join(", ");
  return [
    ...(fit.converged
      ? []
      : [`${label}: the fit did not converge, and no function will price with it. Try fewer parameters.`]),
    ...(strikes ? [`${label}: the quotes allow arbitrage at strike ${strikes}. This is the best valid fit.`] : []),
  ];
}

export function CalibrationResult({ workbook, run }: { workbook: Workbook; run: CalibrationRun }): JSX.Element {
  const { fits, count, inputs } = run;
  const [chosen, setChosen] = useState(0);
  const row = Math.min(chosen, fits.length - 1);
  const warnings = fits.flatMap(warningsOf);

  return (
    <section aria-label="Result">
      <ResultTable
        headings={["Smile", "RMS (bp)", "Worst (bp)"]}
        rows={fits.map(({ name, smile, fit }) => [
          labelOf(name, smile.expiry),
          formatBasisPoints(fit.rmsError),
          formatBasisPoints(fit.maxError),
        ])}
        choice={{ row, onChange: setChosen }}
      />
      {warnings.length > 0 && (
        <div class="bw-message bw-warning bw-scroll" role="status">
          {warnings.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </div>
      )}
      {fits.length === count && (
        <WriteToSheet
          workbook={workbook}
          inputs={inputs}
          outputs={[
            { label: "Write values", cells: frozenBlocks(fits) },
            { label: "Write formula", cells: liveBlocks(fits) },
          ]}
        />
      )}
      <FitCharts {...fits[row]} />
    </section>
  );
}
