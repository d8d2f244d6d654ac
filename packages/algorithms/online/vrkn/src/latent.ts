import type { Parameter } from "@ballast-rl/nn";
import type * as tf from "@tensorflow/tfjs-core";
import type { Algebra } from "./algebra.js";

/** What a model remembers between steps. */
export type State<T = tf.Tensor> = readonly [T, T];

/** A sensor's encoded reading, and 1 if it arrived or else 0. */
export interface Reading<T> {
  readonly embedding: T;
  readonly flag: T;
}

/** The hidden part of a world model: how it takes in readings, and how it moves. */
export interface Latent {
  readonly parameters: readonly Parameter[];
  readonly widths: State<number>;
  /** The length of what decoders and controllers see. */
  readonly featureWidth: number;
  /** The state before an episode's first reading, as numbers. */
  initialValues(): number[];
  /** Inside a step: the same, for so many rows. */
  initial(rows: number): State;
  observe<T>(ops: Algebra<T>, state: State<T>, readings: readonly Reading<T>[]): State<T>;
  advance<T>(ops: Algebra<T>, state: State<T>, action: T): State<T>;
  features<T>(ops: Algebra<T>, state: State<T>): T;
  /**
   * Inside a step: takes in sequences whose rows are `[steps × batch]`, where `actions[t]` led to step t. For each step
   * it gives a draw for the decoders, the KL term, and the state that acting would have had.
   */
  infer(
    ops: Algebra<tf.Tensor>,
    readings: readonly Reading<tf.Tensor>[],
    actions: readonly tf.Tensor[],
  ): { readonly features: tf.Tensor; readonly divergences: readonly tf.Tensor[]; readonly filtered: readonly State[] };
  /** Inside a step: the features at the start and after each of `steps` actions, which are chosen from the features. */
  imagine(
    ops: Algebra<tf.Tensor>,
    start: State,
    steps: number,
    act: (features: tf.Tensor, step: number) => tf.Tensor,
  ): tf.Tensor[];
}
