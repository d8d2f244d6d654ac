import type { Rng } from "@ballast-rl/core";
import { Adam, Mlp, Parameter } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import type { AmpoOptions } from "./options.js";

/** Inside a step: observations and actions side by side. */
interface Flow {
  /** `[rows, width]`, from the data. */
  readonly logged: tf.Tensor;
  /** `[members, rows, width]`: where each member's model leads from those, and what the policy does there. */
  readonly next: tf.Tensor;
  /** `[members, rows]`: the chance that the episode ends on the way. */
  readonly ends: tf.Tensor;
  /** `[rows, width]`: where the policy starts. */
  readonly starts: tf.Tensor;
}

/** For each member of a model, the ratio of a policy's discounted occupancy in it to the data's density. */
export interface Dice {
  /** Inside a step: `[members, rows]` ratios for `[rows, width]` pairs. */
  ratios(pairs: tf.Tensor): tf.Tensor;
  /** Inside a step: one update of both players. It gives the mean ratio, which should be near 1. */
  learn(flow: Flow): tf.Tensor;
  readonly optimisers: readonly Adam[];
}

/**
 * GradientDICE, Eq. 20. The ratio τ descends, and a witness f and a multiplier β ascend,
 *
 *     (1 - γ) E f(s₀, a₀) + γ E[τ f(s', a')] - E[τ f + f² / 2] + λ (β (E τ - 1) - β² / 2)
 *
 * An episode that ends starts again, which keeps E τ = 1.
 */
export function createDice(
  width: number,
  options: Pick<AmpoOptions, "members" | "discount" | "normalisation" | "ratioHidden" | "ratioLearningRate">,
  rng: Rng,
): Dice {
  const { members, discount, normalisation, ratioLearningRate } = options;
  const [ratio, witness] = ["ratio", "witness"].map(
    (name) => new Mlp({ inputs: width, hidden: options.ratioHidden, outputs: 1, members }, rng.split(name)),
  );
  // Every ratio starts at 1, and the witness at 0.
  for (const { values } of [ratio, witness].flatMap(({ parameters }) => parameters.slice(-2))) values.fill(0);
  const multiplier = new Parameter([members]);
  // The witness must keep up with the ratio, or the two circle the saddle point.
  const optimisers = [
    new Adam(ratio.parameters, ratioLearningRate),
    new Adam([...witness.parameters, multiplier], 3 * ratioLearningRate),
  ];
  const ratios = (pairs: tf.Tensor): tf.Tensor =>
    tf.softplus(tf.add(tf.squeeze(ratio.apply(pairs), [2]), Math.log(Math.E - 1)));
  return {
    ratios,
    optimisers,
    learn({ logged, next, ends, starts }) {
      const game = (): { loss: tf.Tensor; meanRatio: tf.Tensor } => {
        const [here, there, first] = [logged, next, starts].map((pairs) => tf.squeeze(witness.apply(pairs), [2]));
        const [tau, beta] = [ratios(logged), multiplier.read()];
        const after = tf.add(there, tf.mul(ends, tf.sub(first, there)));
        const inflow = tf.add(tf.mul(1 - discount, first), tf.mul(discount, tf.mul(tau, after)));
        const balance = tf.mean(tf.sub(inflow, tf.mul(here, tf.add(tau, tf.mul(0.5, here)))), 1);
        const total = tf.mul(beta, tf.sub(tf.sub(tf.mean(tau, 1), 1), tf.mul(0.5, beta)));
        return { loss: tf.sum(tf.add(balance, tf.mul(normalisation, total))), meanRatio: tf.mean(tau) };
      };
      optimisers[1].minimise(() => ({ loss: tf.neg(game().loss) }));
      return optimisers[0].minimise(game).meanRatio;
    },
  };
}
