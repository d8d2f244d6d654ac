export { projectSpread } from "./entropy-projection.js";
export { type FullGaussian, fullKl, fullLogDensity, type Spread, spreadEntropy, spreadOf } from "./full-gaussian.js";
