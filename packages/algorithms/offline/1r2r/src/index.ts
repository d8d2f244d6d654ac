export { oneRisk } from "./one-risk.js";
export type { OneRiskOptions } from "./options.js";
export { sampledRisk } from "./rank-weights.js";
export { type OneRiskTabularOptions, oneRiskTabular } from "./tabular.js";
