import { differentiate, type Mlp, Parameter } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import { flatten, unflatten } from "./flat.js";
import type { PolicyLearner } from "./learner.js";

/** Forward mode: a tanh network's outputs, and their change for a change in each weight and bias. */
function outputsAndChange(network: Mlp, input: tf.Tensor, changes: readonly tf.Tensor[]): [tf.Tensor, tf.Tensor] {
  let [values, change]: [tf.Tensor, tf.Tensor | undefined] = [input, undefined];
  for (const [index, { weights, bias }] of network.layers.entries()) {
    const direct = tf.add(tf.matMul(values, changes[2 * index]), changes[2 * index + 1]);
    change = change ? tf.add(direct, tf.matMul(change, weights.read())) : direct;
    values = tf.add(tf.matMul(values, weights.read()), bias.read());
    if (index === network.layers.length - 1) break;
    values = tf.tanh(values);
    change = tf.mul(change, tf.sub(1, tf.square(values)));
  }
  return [values, change as tf.Tensor];
}

/** Compiles the gradient by the learner's parameters, end to end. `prepare` runs first, and makes only constants. */
export function flatGradient(learner: PolicyLearner, name: string, prepare: () => () => tf.Tensor): () => Float64Array {
  const results = learner.parameters.map(({ shape }) => new Parameter(shape));
  const run = learner.compile(name, () => {
    const objective = prepare();
    const { result, gradients } = differentiate(learner.parameters, () => ({ loss: objective() }));
    for (const [index, gradient] of gradients.entries()) results[index].assign(gradient);
    return result;
  });
  return () => {
    run();
    return flatten(results);
  };
}

/**
 * Gives the product of the policy's Fisher information on the batch with a vector, as Jᵀ M J v. A forward pass gives
 * J v and the head applies M, so the one gradient that is left is of first order.
 */
export function fisherProduct(learner: PolicyLearner): (vector: Float64Array) => Float64Array {
  const { network, head, batch } = learner;
  const direction = learner.parameters.map(({ shape }) => new Parameter(shape));
  const product = flatGradient(learner, "Fisher product", () => {
    const changes = direction.map((parameter) => parameter.read());
    const [outputs, change] = outputsAndChange(network, batch.observations.read(), changes);
    const weigh = head.fisher(outputs, change, changes.slice(network.parameters.length));
    return () => weigh(learner.outputs());
  });
  return (vector) => {
    unflatten(vector, direction);
    return product();
  };
}
