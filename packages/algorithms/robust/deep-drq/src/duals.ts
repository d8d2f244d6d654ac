import { BallastError, orThrow } from "@ballast-rl/core";
import { parseAmbiguity } from "@ballast-rl/robust-sets";
import * as tf from "@tensorflow/tfjs-core";
import type { SharedOptions } from "./options.js";

/** Inside a step: `[rows]` tensors about a batch. */
export interface Sampled {
  /** X = r + γ V(s'). */
  readonly outcomes: tf.Tensor;
  /** r + γ times the lowest value that a state can have. */
  readonly failures: tf.Tensor;
}

/** A worst mean, as the greatest mean of `bound` over a few variables for each state and action. */
export interface Dual {
  readonly variables: number;
  /** Inside a step: the bound for each row, from each variable's `[rows]` values. */
  bound(variables: readonly tf.Tensor[], sampled: Sampled): tf.Tensor;
}

/** In typical rewards. These keep powers and their gradients finite where no outcome is in doubt. */
const [LEAST_SHORTFALL, LEAST_NORM] = [1e-3, 0.02];

const shortfallOf = (thresholds: tf.Tensor, { outcomes }: Sampled): tf.Tensor =>
  tf.maximum(tf.sub(thresholds, outcomes), LEAST_SHORTFALL);

function cressieRead(radius: number, order: number, pooled: boolean): Dual {
  const conjugate = order / (order - 1);
  const factor = (1 + order * (order - 1) * radius) ** (1 / order);
  if (pooled) {
    return {
      variables: 1,
      bound([thresholds], sampled) {
        const moment = tf.mean(tf.pow(shortfallOf(thresholds, sampled), conjugate));
        return tf.sub(thresholds, tf.mul(factor, tf.pow(moment, 1 / conjugate)));
      },
    };
  }
  return {
    variables: 2,
    bound([centres, spreads], sampled) {
      const norms = tf.add(tf.softplus(spreads), LEAST_NORM);
      // η and λ grow together as the radius shrinks. Learning their difference, which is near E X, decouples them.
      const thresholds = tf.add(centres, tf.mul(norms, factor ** (1 - order)));
      const powers = tf.pow(tf.div(shortfallOf(thresholds, sampled), norms), conjugate);
      return tf.sub(thresholds, tf.mul(tf.mul(factor, norms), tf.add(tf.div(powers, conjugate), 1 / order)));
    },
  };
}

/**
 * A `share` of the probability moves from the best outcomes to a failed state.
 *
 * Panaganti et al., "Robust Reinforcement Learning using Offline Data".
 */
function totalVariation(share: number): Dual {
  return {
    variables: 1,
    bound: ([thresholds], { outcomes, failures }) =>
      tf.add(tf.sub(tf.mul(1 - share, thresholds), tf.relu(tf.sub(thresholds, outcomes))), tf.mul(share, failures)),
  };
}

/** The dual that the options ask for. At radius 0 there is none. */
export function dualOf({ ambiguity, pooled }: SharedOptions): Dual | undefined {
  const set = orThrow(parseAmbiguity(ambiguity));
  if (!("radius" in set) || set.radius === 0) return undefined;
  if (set.kind === "l1") return totalVariation(Math.min(set.radius / 2, 1));
  if (set.kind !== "cressie-read") return cressieRead(set.radius / 2, 2, pooled);
  if (set.order >= 1.5) return cressieRead(set.radius, set.order, pooled);
  throw new BallastError("option", `A network cannot hold the moments of order ${set.order}.`, "Use 1.5 or more.");
}
