export { drq, drqOnLog, drqOnModel } from "./drq.js";
export type { DrqOptions } from "./options.js";
