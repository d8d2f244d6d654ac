import * as tf from "@tensorflow/tfjs-core";

/** Inside a step: Var Q and the radius ε at one end of each row's transition. Both are `[rows]`. */
export interface Doubt {
  readonly variances: tf.Tensor;
  readonly radii: tf.Tensor;
}

/** Φ = Var / 2λ. The expansion of Eq. 24 has λ = √(Var / 2ε), and the product avoids 0 / 0. */
const potential = ({ variances, radii }: Doubt): tf.Tensor => tf.sqrt(tf.mul(0.5, tf.mul(variances, radii)));

/** The most by which Algorithm 2 may magnify the next state's spread, which it divides by this one's. */
const MOST_RATIO = 10;

/** Inside a step: what each form adds to a reward. `onward` is γ, or 0 where the episode terminated. */
export const adjustments = {
  /** Algorithm 2: (γ Var(s') - Var(s)) / 2λ(s). */
  shaped(here: Doubt, next: Doubt, onward: tf.Tensor): tf.Tensor {
    const ratios = tf.minimum(tf.sqrt(tf.div(next.variances, tf.add(here.variances, 1e-20))), MOST_RATIO);
    return tf.sub(tf.mul(tf.mul(onward, ratios), potential({ ...next, radii: here.radii })), potential(here));
  },
  /** Eq. 25 with each state's own λ: γ Φ(s') - Φ(s). It telescopes, so in the end it changes no choice. */
  potential: (here: Doubt, next: Doubt, onward: tf.Tensor): tf.Tensor =>
    tf.sub(tf.mul(onward, potential(next)), potential(here)),
  /** Not in the paper: Eq. 14 itself to second order, -γ √(2 ε Var) at s'. */
  direct: (_: Doubt, next: Doubt, onward: tf.Tensor): tf.Tensor => tf.mul(tf.mul(-2, onward), potential(next)),
};
