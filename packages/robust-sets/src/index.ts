export { chiSquareQuantile, confidenceRadius, type Evidence } from "./confidence.js";
export {
  type ActionOutcomes,
  bestCase,
  bestCaseOfState,
  checkIntervals,
  type Extreme,
  type StateExtreme,
  type StateSettings,
  type Support,
  worstCase,
  worstCaseOfState,
} from "./extremes.js";
export { setKernel, stateKernel } from "./kernels.js";
export { type Distributions, ellipsoidRegion, l1Region, projectOntoSimplex, type Region } from "./regions.js";
export type { Row, SetKernel } from "./row.js";
export {
  type AmbiguitySet,
  ambiguityOption,
  chiSquare,
  contamination,
  cressieRead,
  interval,
  kl,
  l1,
  l2,
  linf,
  parseAmbiguity,
  wasserstein,
} from "./sets.js";
export type { StateKernel } from "./state-kernel.js";
