export { type DrviLinearOptions, drviLinear } from "./drvi-linear.js";
export { type FeatureMap, hatFeatures } from "./features.js";
export { fitLinear, type LinearFit, type LinearSettings } from "./fit-linear.js";
export type { FitReport } from "./induction.js";
export type { LinearOptions } from "./options.js";
