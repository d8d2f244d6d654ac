export { Covariance, UNIT_ENTROPY } from "./covariance.js";
export {
  fitGaussian,
  type Gaussian,
  gaussianFrom,
  gaussianKl,
  logDensity,
  type PlainGaussian,
  plainGaussian,
  sampleGaussian,
} from "./gaussian.js";
export {
  covarianceOf,
  type FreeGaussian,
  freeForm,
  type LinearGaussian,
  type ProjectedGaussian,
  projectGaussian,
} from "./projection.js";
export { type Bounds, type Region, regionAround, regionOnStates, type StateSample } from "./region.js";
