import { type Uncertainty, uncertainties } from "@ballast-rl/dynamics";
import * as tf from "@tensorflow/tfjs-core";

/** The usual measures of uncertainty. The three of App. B.1 are `aleatoric`, `ensemble-std` and `ensemble-variance`. */
export const measures = {
  ...uncertainties,
  "ensemble-variance": (prediction) => tf.square(uncertainties["ensemble-std"](prediction)),
} as const satisfies Record<string, Uncertainty>;
