export type { SamboOptions } from "./options.js";
export { sambo } from "./sambo.js";
export { type SarSettings, type SarSolution, sarLowerBound, sarPolicyGradient } from "./tabular.js";
export type { ShiftedProblem } from "./tabular-ratios.js";
