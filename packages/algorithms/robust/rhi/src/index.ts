export type { Interval, Iterate } from "./halpern.js";
export { type RhiStep, rhiSteps, type Sampling } from "./iterates.js";
export type { Adversary } from "./linear-backup.js";
export type { RhiOptions } from "./options.js";
export { rhi, rhiInEnv, rhiInModel } from "./rhi.js";
