import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { showCount } from "../../src/errors";
import type { PathModelName } from "../../src/simulation/path-models";
import type { PayoffName } from "../../src/simulation/payoffs";
import { bindFields, RangeField, SelectField, TextField } from "../components/fields";
import { JobForm } from "../components/job-form";
import { SampleLink } from "../components/sample-link";
import { useJob } from "../components/use-job";
import type { Workbook } from "../workbook/workbook";
import { SimulationResult } from "./simulation-result";
import { BLANK_FORM, runFromForm, type SimulateForm, type SimulationRun } from "./simulation-run";

const MODELS: Record<PathModelName, string> = { BS: "Black–Scholes", MERTON: "Merton jumps" };
const PAYOFFS: Record<PayoffName, string> = {
  basket: "Basket",
  geometric: "Geometric",
  best: "Best of",
  worst: "Worst of",
};

export function SimulateView({
  workbook,
  initial,
}: {
  workbook: Workbook;
  initial?: Partial<SimulateForm>;
}): JSX.Element {
  const [form, setForm] = useState({ ...BLANK_FORM, ...initial });
  const job = useJob<SimulationRun>("Simulate");
  const field = bindFields(form, setForm);
  const latest = job.result?.history.at(-1);

  return (
    <>
      {form.assets === "" && (
        <SampleLink
          workbook={workbook}
          example="MC.PRICE"
          onInserted={({ assets, correlation, strike, expiry, rate }) =>
            setForm({ ...BLANK_FORM, model: "MERTON", assets, correlation, strike, expiry, rate })
          }
        />
      )}
      <JobForm
        job={job}
        action="Run"
        progress={latest?.progress ?? 0}
        done={`${showCount(latest?.paths ?? 0)} paths`}
        onRun={() => job.start((signal) => runFromForm(workbook, form, signal))}
      >
        <RangeField {...field("assets", "Assets")} workbook={workbook} placeholder="A table with headings" />
        <div class="bw-pair">
          <RangeField {...field("correlation", "Correlation")} workbook={workbook} placeholder="0.5 or a matrix" />
          <RangeField {...field("strike", "Strike")} workbook={workbook} placeholder="100 or a range" />
          <RangeField {...field("expiry", "Expiry")} workbook={workbook} placeholder="1Y or 0.5" />
          <RangeField {...field("rate", "Rate")} workbook={workbook} placeholder="4% or a curve" />
          <SelectField {...field("model", "Model")} choices={MODELS} />
          <TextField {...field("paths", "Paths")} />
          <SelectField {...field("payoff", "Payoff")} choices={PAYOFFS} />
          <SelectField {...field("type", "Type")} choices={{ call: "Call", put: "Put" }} />
        </div>
        <details>
          <summary>More settings</summary>
          <div class="bw-pair">
            <TextField {...field("tolerance", "Stop at std error")} placeholder="Never" />
            <TextField {...field("seed", "Seed")} placeholder="1" />
            <SelectField
              {...field("sampler", "Random numbers")}
              choices={{ sobol: "Sobol", pseudo: "Pseudo-random" }}
            />
            <SelectField {...field("reduce", "Control variates")} choices={{ on: "On", off: "Off" }} />
          </div>
        </details>
      </JobForm>
      {job.result && <SimulationResult workbook={workbook} run={job.result} isRunning={job.status === "running"} />}
    </>
  );
}
