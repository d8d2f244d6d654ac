export { diagonalLogDensity } from "./diagonal-gaussian.js";
export { projectSpread } from "./entropy-projection.js";
export {
  type FullGaussian,
  freeOf,
  fullFisherProduct,
  fullKl,
  fullLogDensity,
  type Spread,
  spreadEntropy,
  spreadOf,
} from "./full-gaussian.js";
export { projectIntoRegion, projectionLoss, projectVariance, type TrustRegion } from "./trust-region.js";
