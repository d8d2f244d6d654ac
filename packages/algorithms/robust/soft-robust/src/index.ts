export type { SoftRobustModelOptions, SoftRobustOptions } from "./options.js";
export { softRobust, softRobustInModels } from "./soft-robust.js";
