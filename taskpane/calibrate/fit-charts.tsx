import type { JSX } from "preact";
import { Chart } from "../components/chart";
import { inPercent } from "../format";
import { labelOf, type FittedSmile } from "./calibration-run";

export function FitCharts({ name, smile, fit, arbitrage }: FittedSmile): JSX.Element {
  const { strikes, vols, levels, density, lognormalDensity } = fit.curves;
  const quoted = new Map(smile.quotes.map(({ strike, vol }) => [strike, vol]));
  const quotesWhere = (isFlagged: boolean): (number | null)[] =>
    inPercent(
      strikes.map((strike) => (arbitrage.includes(strike) === isFlagged ? (quoted.get(strike) ?? null) : null)),
    );

  return (
    <>
      <Chart
        title={`Implied vol (%), ${labelOf(name, smile.expiry)}`}
        x={strikes}
        xLabel="Strike"
        series={[
          { label: "Model", values: inPercent(vols), look: "line", color: 1 },
          { label: "Market", values: quotesWhere(false), look: "points", color: 0 },
          { label: arbitrage.length > 0 ? "Arbitrage" : "", values: quotesWhere(true), look: "points", color: 3 },
        ]}
      />
      <Chart
        title="Model less market (bp)"
        x={[...quoted.keys()]}
        xLabel="Strike"
        series={[
          { label: "", values: fit.errors.map(() => 0), look: "dashed", color: 0 },
          { label: "", values: fit.errors.map((error) => Math.round(1e6 * error) / 100), look: "points", color: 1 },
        ]}
      />
      <Chart
        title="Density"
        x={levels}
        xLabel="Price at expiry"
        series={[
          { label: "Model", values: density, look: "line", color: 1 },
          { label: "Lognormal", values: lognormalDensity, look: "dashed", color: 0 },
        ]}
      />
    </>
  );
}
