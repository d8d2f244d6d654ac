import type { Parameter } from "@ballast-rl/nn";
import type * as tf from "@tensorflow/tfjs-core";

/** The tensors that describe a distribution over actions for each row. */
export type Choices<Part extends string = string> = Readonly<Record<Part, tf.Tensor>>;

/** Turns a network's outputs, `[rows, width]`, into distributions over actions. Its functions run inside a step. */
export interface Head<Part extends string = string> {
  /** Learned beside the network's. */
  readonly parameters: readonly Parameter[];
  /** Set by `settle`, and not learned. */
  readonly state?: readonly Parameter[];
  shapes(rows: number): Readonly<Record<Part, readonly number[]>>;
  /** The distributions that the policy acts on. */
  choices(outputs: tf.Tensor): Choices<Part>;
  /** The distributions that an update differentiates, if they first pass through a projection. */
  project?(outputs: tf.Tensor): Choices<Part>;
  /** Stores what `project` does to these rows, so that `choices` does the same. */
  settle?(outputs: tf.Tensor): void;
  /** `[rows, width]`: continuous actions, not clipped, or one-hot ones. */
  sample(choices: Choices<Part>): tf.Tensor;
  /** `[rows]`. */
  logDensity(choices: Choices<Part>, actions: tf.Tensor): tf.Tensor;
  /** The mean over rows. */
  entropy(choices: Choices<Part>): tf.Tensor;
  /** The mean over rows of KL(p ‖ q). */
  kl(p: Choices<Part>, q: Choices<Part>): tf.Tensor;
  /**
   * For a change in the outputs and in `parameters`: a scalar function of the outputs whose gradient is the Fisher
   * information times that change.
   */
  fisher(outputs: tf.Tensor, change: tf.Tensor, changes: readonly tf.Tensor[]): (outputs: tf.Tensor) => tf.Tensor;
}
