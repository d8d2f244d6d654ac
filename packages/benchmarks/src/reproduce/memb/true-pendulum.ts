import type { KnownModel } from "@ballast-rl/memb";
import * as tf from "@tensorflow/tfjs-core";

const polynomial = (x: tf.Tensor, terms: readonly number[]): tf.Tensor =>
  terms.reduceRight((sum: tf.Tensor, term) => tf.add(term, tf.mul(sum, x)), tf.scalar(0));

/** The pendulum's step. The engine has no trigonometry, so small angles go by their series. */
export const truePendulum: KnownModel = (observations, torque) => {
  const [cos, sin, speed] = tf.split(observations, 3, 1);
  const halved = (cosine: tf.Tensor): tf.Tensor => tf.sqrt(tf.add(tf.relu(tf.mul(0.5, tf.add(1, cosine))), 1e-9));
  const sineSquared = tf.mul(0.5, tf.sub(1, halved(halved(cos))));
  const angleSquared = tf.mul(64, polynomial(sineSquared, [0, 1, 1 / 3, 8 / 45, 4 / 35, 128 / 1575]));
  const costs = tf.addN([angleSquared, tf.mul(0.1, tf.square(speed)), tf.mul(0.001, tf.square(torque))]);
  const next = tf.clipByValue(tf.addN([speed, tf.mul(0.75, sin), tf.mul(0.15, torque)]), -8, 8);
  const turn = tf.mul(0.05, next);
  const [along, across] = [
    polynomial(tf.square(turn), [1, -1 / 2, 1 / 24]),
    tf.mul(turn, polynomial(tf.square(turn), [1, -1 / 6, 1 / 120])),
  ];
  const turned = [tf.sub(tf.mul(cos, along), tf.mul(sin, across)), tf.add(tf.mul(sin, along), tf.mul(cos, across))];
  return { nextObservations: tf.concat([...turned, next], 1), rewards: tf.neg(tf.squeeze(costs, [1])) };
};
