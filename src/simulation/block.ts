import { payoffSign } from "../market/option";
import { SUM_COUNT, type Kernel } from "./kernel/kernel";
import { BATCH_PATHS, KernelBatch } from "./kernel/kernel-batch";
import { pathModel } from "./path-models";
import { payoffColumns } from "./payoffs";
import type { Plan } from "./plan";
import { pathsInStream, STREAMS } from "./settings";

/** Paths `from` up to, but without, `to`. */
export interface Block {
  readonly from: number;
  readonly to: number;
}

/** Simulates a block. The result holds `SUM_COUNT` sums per stream, strike after strike. */
export function simulateBlock(kernel: Kernel, plan: Plan, { from, to }: Block): Float64Array {
  const { strikes, type } = plan.options;
  const batch = new KernelBatch(kernel, plan.settings);
  const sampler = pathModel(plan.model).sampler(plan.law.parameters, batch);
  const columns = payoffColumns(plan.payoff, batch);
  const [payoff, gated] = batch.columns(2);
  const length = strikes.length * STREAMS * SUM_COUNT;
  const sums = batch.constants(new Float64Array(length));

  for (let stream = 0; stream < STREAMS; stream++) {
    const end = pathsInStream(to, stream);
    for (let index = pathsInStream(from, stream); index < end;) {
      const paths = Math.min(BATCH_PATHS - (index % BATCH_PATHS), end - index);
      batch.moveTo(stream, index, paths);
      columns.observe(sampler.draw());
      plan.gates.forEach(({ level, side, fence }, k) => {
        batch.payoffs(payoff, columns.underlying, payoffSign(type), strikes[k]);
        batch.gated(gated, columns.basket, level, sampler.leadingNormal, side, fence);
        batch.tally(sums, (k * STREAMS + stream) * SUM_COUNT, payoff, columns.basket, gated);
      });
      index += paths;
    }
  }
  return batch.view(sums, length).slice();
}
