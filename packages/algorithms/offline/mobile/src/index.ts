export { bellmanInconsistency } from "./inconsistency.js";
export { learnMobile, mobile } from "./mobile.js";
export type { MobileOptions } from "./options.js";
export { type MobilePlanSettings, type PessimismSettings, pessimisticValueIteration, solveMobile } from "./tabular.js";
