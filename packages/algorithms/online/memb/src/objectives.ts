// What MEMB's networks optimise. Everything here runs inside a step.
import type { BatchTensors } from "@ballast-rl/actor-critic";
import { normalNoise, squashedGaussian, stopGradient } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import { drawFrom, type Model, outcomeOf } from "./model.js";

/** SVG(1) truncates its importance weights here. */
const GREATEST_WEIGHT = 5;

/** A draw from a policy: `[rows, width]` actions, and their `[rows]` log densities. */
export type Choice = ReturnType<typeof squashedGaussian>;

/** A policy's Gaussian before it is squashed. */
export interface Unsquashed {
  readonly mean: tf.Tensor;
  readonly logDeviation: tf.Tensor;
}

/** The parts that the objectives are made of. */
export interface Parts {
  act(observations: tf.Tensor): Choice;
  readonly predict: Model["predict"];
  /** `[rows]`. */
  value(observations: tf.Tensor): tf.Tensor;
  readonly discount: number;
  readonly temperature: number;
}

export const choiceOf = ({ mean, logDeviation }: Unsquashed): Choice =>
  squashedGaussian(mean, logDeviation, normalNoise(mean.shape));

/** The policy's draw that gives these actions. Its value is the actions', but its gradient is the policy's. */
export function choiceGiving({ mean, logDeviation }: Unsquashed, actions: tf.Tensor): Choice {
  const inside = tf.clipByValue(actions, -0.999999, 0.999999);
  const unsquashed = tf.mul(0.5, tf.sub(tf.log1p(inside), tf.log1p(tf.neg(inside))));
  return squashedGaussian(mean, logDeviation, stopGradient(tf.div(tf.sub(unsquashed, mean), tf.exp(logDeviation))));
}

function partsOf(outcomes: tf.Tensor): { next: tf.Tensor; rewards: tf.Tensor } {
  const [next, rewards] = tf.split(outcomes, [(outcomes.shape[1] as number) - 1, 1], 1);
  return { next, rewards: tf.squeeze(rewards, [1]) };
}

const discounted = (discount: number, terminals: tf.Tensor, values: tf.Tensor): tf.Tensor =>
  tf.mul(tf.mul(discount, tf.sub(1, terminals)), values);

/**
 * Eqs. 7 to 9, and Sec. 3.3 for more steps: each row's soft return in the model. No critic of actions appears. The
 * model knows nothing of endings, so a row that really ended gets no later value.
 */
export function modelReturn(
  parts: Parts,
  batch: Pick<BatchTensors, "observations" | "terminals">,
  steps: number,
): tf.Tensor {
  const from = (observations: tf.Tensor, terminals: tf.Tensor, left: number): tf.Tensor => {
    if (left === 0) return parts.value(observations);
    const { sample, logDensity } = parts.act(observations);
    const { next, rewards } = partsOf(drawFrom(parts.predict(observations, sample)));
    const later = discounted(parts.discount, terminals, from(next, tf.scalar(0), left - 1));
    return tf.add(tf.sub(rewards, tf.mul(parts.temperature, logDensity)), later);
  };
  return from(batch.observations, batch.terminals, steps);
}

/**
 * SVG(1), Eq. 1: the same return with the noises that reproduce each real step, weighed by how much likelier its
 * action now is. `choice` is from {@link choiceGiving}.
 */
export function replayedReturn(
  parts: Parts,
  batch: BatchTensors,
  choice: Choice,
  loggedDensities: tf.Tensor,
): tf.Tensor {
  const { mean, deviation } = parts.predict(batch.observations, choice.sample);
  const noise = stopGradient(tf.div(tf.sub(outcomeOf(batch), mean), deviation));
  // A squared-error model's deviation carries no information, and dividing by it would swamp the gradient.
  const { next, rewards } = partsOf(tf.add(mean, tf.mul(stopGradient(deviation), noise)));
  const weights = stopGradient(
    tf.exp(tf.minimum(tf.sub(choice.logDensity, loggedDensities), Math.log(GREATEST_WEIGHT))),
  );
  return tf.mul(weights, tf.add(rewards, discounted(parts.discount, batch.terminals, parts.value(next))));
}

/**
 * Sec. 3.2: each real step, then `length - 1` imagined ones, and the target of each, all joined along the rows. With
 * length 1 these are the real steps and Eq. 6. `parts.value` should be the target network's.
 */
export function expandedTargets(
  parts: Parts,
  batch: BatchTensors,
  length: number,
  hasEntropy: boolean,
): Readonly<Record<"observations" | "actions" | "targets" | "counts", tf.Tensor>> {
  const steps = [{ ...batch, next: batch.nextObservations, bonus: tf.scalar(0) as tf.Tensor }];
  while (steps.length < length) {
    const observations = steps[steps.length - 1].next;
    const { sample, logDensity } = parts.act(observations);
    const outcome = partsOf(drawFrom(parts.predict(observations, sample)));
    const bonus = tf.mul(hasEntropy ? -parts.temperature : 0, logDensity);
    steps.push({ ...batch, ...outcome, observations, actions: sample, terminals: tf.scalar(0), bonus });
  }
  let later = parts.value(steps[length - 1].next);
  const targets = steps.toReversed().map(({ rewards, terminals, bonus }) => {
    const target = tf.add(rewards, discounted(parts.discount, terminals, later));
    later = tf.add(target, bonus);
    return target;
  });
  const [observations, actions] = (["observations", "actions"] as const).map((part) =>
    tf.concat(steps.map((step) => step[part])),
  );
  // Nothing follows a real ending, so what was imagined after one does not count.
  const counts = tf.concat(
    steps.map((_, at) => (at === 0 ? tf.onesLike(batch.terminals) : tf.sub(1, batch.terminals))),
  );
  return { observations, actions, targets: tf.concat(targets.toReversed()), counts };
}
