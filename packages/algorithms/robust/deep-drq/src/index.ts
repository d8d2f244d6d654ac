export { deepDrq, deepDrqOnLog } from "./deep-drq.js";
export type { DeepDrqLogOptions, DeepDrqOptions } from "./options.js";
