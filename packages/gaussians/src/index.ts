export { Covariance, UNIT_ENTROPY } from "./covariance.js";
export {
  type CovarianceTerms,
  covarianceTerms,
  fitGaussian,
  type Gaussian,
  gaussianKl,
  type KlTerms,
  klTerms,
  logDensity,
  sampleGaussian,
} from "./gaussian.js";
