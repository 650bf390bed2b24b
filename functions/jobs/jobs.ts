// What a worker can be asked to do. Arguments and results are plain data.
import { nearestCorrelation } from "../../src/market/correlation";
import { priceByExpansion } from "../../src/models/edgeworth/expansion";
import { priceExactly } from "../../src/models/lognormal/exact-price";
import { priceMixtureBasket } from "../../src/models/mixture/arithmetic";
import { priceMixtureGeometric } from "../../src/models/mixture/geometric";
import { simulateBlock, type Block } from "../../src/simulation/block";
import type { Kernel } from "../../src/simulation/kernel/kernel";
import { planSimulation, type Plan } from "../../src/simulation/plan";
import { QUICK_JOBS } from "./quick-jobs";

const PURE_JOBS = {
  ...QUICK_JOBS,
  nearestCorrelation,
  planSimulation,
  priceByExpansion,
  priceExactly,
  priceMixtureBasket,
  priceMixtureGeometric,
};

export type Jobs = typeof PURE_JOBS & {
  simulateBlock(plan: Plan, block: Block): Promise<Float64Array>;
  kernelName(): Promise<Kernel["name"]>;
};
export type JobName = keyof Jobs;
export type JobResult<Name extends JobName> = Awaited<ReturnType<Jobs[Name]>>;

export function createJobs(loadKernel: () => Promise<Kernel>): Jobs {
  let loading: Promise<Kernel> | undefined;
  const kernel = (): Promise<Kernel> => (loading ??= loadKernel());
  return {
    ...PURE_JOBS,
    simulateBlock: async (plan, block) => simulateBlock(await kernel(), plan, block),
    kernelName: async () => (await kernel()).name,
  };
}
