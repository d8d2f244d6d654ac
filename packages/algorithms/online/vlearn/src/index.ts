export { type BanditEstimates, banditEstimates } from "./bandit.js";
export type { VlearnOptions } from "./options.js";
export { type TabularSettings, tabularValues, type WeightedStep } from "./tabular.js";
export { vlearn, vtrace } from "./vlearn.js";
