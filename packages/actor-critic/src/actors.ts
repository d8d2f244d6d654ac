import type { Rng } from "@ballast-rl/core";
import {
  logProbabilities,
  Mlp,
  normalNoise,
  randomTensor,
  type Scaling,
  sampleOneHot,
  squashedGaussian,
} from "@ballast-rl/nn";
import type { Layer } from "@ballast-rl/runtime";
import * as tf from "@tensorflow/tfjs-core";
import { type Critics, lowestOf } from "./critics.js";

/** A random policy, with what differs between continuous and discrete actions. Its methods run inside a step. */
export interface Actor {
  readonly network: Mlp;
  readonly targetEntropy: number;
  sample(observations: tf.Tensor): tf.Tensor;
  /**
   * The lowest critic's value of the actor's choice, and that choice's entropy. Both are `[rows]`. If the rows are
   * `blocks` equal blocks, every block gets the same noise, which makes the blocks' values comparable.
   */
  assess(
    observations: tf.Tensor,
    critics: Critics,
    critic: Mlp,
    blocks?: number,
  ): { value: tf.Tensor; entropy: tf.Tensor };
  /** Between steps: the policy without its randomness, from `network` or from a copy such as a target network. */
  layers(from?: Mlp): Layer[];
}

function gaussianActor({ observation, action }: Scaling, hidden: readonly number[], rng: Rng): Actor {
  const network = new Mlp({ inputs: observation.width, hidden, outputs: 2 * action.width }, rng);
  const draw = (observations: tf.Tensor, blocks = 1): ReturnType<typeof squashedGaussian> => {
    const [mean, logDeviation] = tf.split(network.apply(observations), 2, 1);
    const noise = tf.tile(normalNoise([mean.shape[0] / blocks, action.width]), [blocks, 1]);
    return squashedGaussian(mean, tf.clipByValue(logDeviation, -5, 2), noise);
  };
  return {
    network,
    targetEntropy: -action.width,
    sample: (observations) => draw(observations).sample,
    assess(observations, critics, critic, blocks) {
      const { sample, logDensity } = draw(observations, blocks);
      return { value: lowestOf(critics.values(critic, observations, sample)), entropy: tf.neg(logDensity) };
    },
    layers: (from = network) => from.toLayers("tanh", action.width),
  };
}

/** Christodoulou, "Soft Actor-Critic for Discrete Action Settings": expectations over actions are exact sums. */
function categoricalActor({ observation, action }: Scaling, hidden: readonly number[], rng: Rng): Actor {
  const network = new Mlp({ inputs: observation.width, hidden, outputs: action.width }, rng);
  return {
    network,
    // That paper's 0.98 of the maximum would hold the policy near uniform, and its values with it.
    targetEntropy: 0.4 * Math.log(action.width),
    sample: (observations) => sampleOneHot(network.apply(observations)),
    assess(observations, _, critic) {
      const logs = logProbabilities(network.apply(observations));
      const expectation = (values: tf.Tensor): tf.Tensor => tf.sum(tf.mul(tf.exp(logs), values), 1);
      return { value: expectation(lowestOf(critic.apply(observations))), entropy: tf.neg(expectation(logs)) };
    },
    layers: (from = network) => from.toLayers(),
  };
}

/** A squashed Gaussian for continuous actions, and a softmax for discrete ones. */
export function createActor(scaling: Scaling, hidden: readonly number[], rng: Rng): Actor {
  return (scaling.actionSpace.kind === "discrete" ? categoricalActor : gaussianActor)(scaling, hidden, rng);
}

/** Inside a step: evenly random actions for `[rows, width]` observations. */
export function randomActions({ action, actionSpace }: Scaling): (observations: tf.Tensor) => tf.Tensor {
  return ({ shape: [rows] }) =>
    actionSpace.kind === "discrete"
      ? sampleOneHot(tf.zeros([rows, action.width]))
      : randomTensor([rows, action.width], (values, rng) => {
          for (let at = 0; at < values.length; at++) values[at] = 2 * rng.uniform() - 1;
        });
}
