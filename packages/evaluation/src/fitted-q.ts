import { average, columnRanges, type Dataset, repeat, storedWidth, type TrainingContext } from "@ballast-rl/core";
import { Adam, type Engine, Mlp, type ScaledLog, Tables } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import type { Actor } from "./actor.js";
import type { RowValues } from "./estimate.js";
import type { Setting } from "./setting.js";

const BATCH = 256;
const TARGET_RATE = 0.1;

/** The policy's actions on every row of a table. Where it has no answer, the logged action stands in. */
function actionsOn(observations: Float64Array, actor: Actor, log: Dataset, scaled: ScaledLog): Float32Array {
  const stored = log.actions.slice();
  for (let row = 0; row < log.rewards.length; row++)
    stored.set(actor(observations, row) ?? [], row * storedWidth(log.action));
  return scaled.scaling.action.encode(stored);
}

/**
 * Fitted Q evaluation: regresses Q(s, a, t) on r + Q(s', π(s'), t + 1), undiscounted, with no model of the system.
 * The system is taken not to depend on t, so every row teaches about every step.
 *
 * Le et al., "Batch Policy Learning under Constraints", Algorithm 3.
 */
export function fittedQ(
  engine: Engine,
  log: Dataset,
  scaled: ScaledLog,
  actor: Actor,
  setting: Setting,
  { rng, emit }: TrainingContext,
): RowValues {
  const { allowed, remaining, horizon } = setting;
  const { observation, action, reward } = scaled.scaling;
  const network = new Mlp(
    { inputs: observation.width + action.width + 2, hidden: [64, 64], outputs: 2, members: 2 },
    rng,
  );
  const target = network.copy();
  const adam = new Adam(network.parameters, 2e-3);
  const {
    lows: [least],
    highs: [most],
  } = columnRanges(scaled.rewards, 1);
  // A value is a rate for each step left plus a passing part, which keeps both outputs near 1 for any horizon.
  const valuesIn = (within: Mlp, observations: tf.Tensor, actions: tf.Tensor, left: tf.Tensor): tf.Tensor => {
    const clock = [tf.div(left, remaining[0]), tf.exp(tf.div(left, -10))];
    const [rate, passing] = tf.split(within.apply(tf.concat([observations, actions, ...clock], 1)), 2, 2);
    return tf.add(tf.mul(rate, tf.mul(0.25, left)), tf.mul(passing, tf.minimum(left, 10)));
  };
  const feasible = (values: tf.Tensor, left: tf.Tensor): tf.Tensor =>
    tf.minimum(tf.maximum(tf.mean(values, 0), tf.mul(left, Math.min(least, 0))), tf.mul(left, Math.max(most, 0)));

  const tables = new Tables({
    observations: { values: scaled.observations, width: observation.width },
    actions: { values: scaled.actions, width: action.width },
    rewards: { values: scaled.rewards, width: 1 },
    terminals: { values: scaled.terminals, width: 1 },
    next: { values: scaled.nextObservations, width: observation.width },
    nextActions: { values: actionsOn(log.nextObservations, actor, log, scaled), width: action.width },
  });
  const update = engine.compile({
    name: "fitted Q update",
    inputs: { ...tables.shapes(BATCH), left: [BATCH, 1], nextLeft: [BATCH, 1], goesOn: [BATCH, 1] },
    rng,
    body({ observations, actions, rewards, terminals, next, nextActions, left, nextLeft, goesOn }) {
      const later = feasible(valuesIn(target, next, nextActions, nextLeft), nextLeft);
      // A shifted reward is earned at every step, so the shift is added back at the end, from the steps left.
      const goal = tf.add(rewards, tf.mul(tf.mul(goesOn, tf.sub(1, terminals)), later));
      const { loss } = adam.minimise(() => ({
        loss: tf.mean(tf.squaredDifference(valuesIn(network, observations, actions, left), goal)),
      }));
      target.follow(network, TARGET_RATE);
      return { valueLoss: loss };
    },
  });
  const usable = Uint32Array.from(scaled.rewards.keys()).filter((row) => scaled.hasNext[row] || scaled.terminals[row]);
  const steps = Math.min(20_000, engine.affordable(3000) + 20 * horizon);
  const rows = new Uint32Array(BATCH);
  repeat(engine, steps, (done) => {
    if (done % 500 === 0) emit({ kind: "progress", phase: "fitted Q", done, total: steps });
    for (let i = 0; i < BATCH; i++) {
      const time = rng.integer(horizon);
      rows[i] = usable[rng.integer(usable.length)];
      update.inputs.left[i] = remaining[time];
      update.inputs.nextLeft[i] = remaining[time + 1];
      update.inputs.goesOn[i] = allowed[time + 1] / allowed[time];
    }
    tables.gather(rows, update.inputs);
    adam.anneal(done / steps);
    update.run();
  });
  emit({ kind: "progress", phase: "fitted Q", done: steps, total: steps });

  const read = engine.compile({
    name: "fitted Q reading",
    inputs: { observations: [BATCH, observation.width], actions: [BATCH, action.width], left: [BATCH, 1] },
    rng,
    body: ({ observations, actions, left }) => ({
      values: feasible(valuesIn(target, observations, actions, left), left),
    }),
  });
  const left = new Float32Array(log.rewards.length);
  for (const [episode, first] of log.episodeOffsets.subarray(0, -1).entries()) {
    left.set(remaining.subarray(0, log.episodeOffsets[episode + 1] - first), first);
  }
  const valuesOf = (actions: Float32Array): Float64Array => {
    const values = new Float64Array(left.length);
    for (let first = 0; first < left.length; first += BATCH) {
      read.inputs.observations.set(
        scaled.observations.subarray(first * observation.width, (first + BATCH) * observation.width),
      );
      read.inputs.actions.set(actions.subarray(first * action.width, (first + BATCH) * action.width));
      read.inputs.left.set(left.subarray(first, first + BATCH));
      values.set(read.run().values.subarray(0, left.length - first), first);
    }
    return values.map((value, row) => value * reward.scale + reward.shift * left[row]);
  };
  return { states: valuesOf(actionsOn(log.observations, actor, log, scaled)), actions: valuesOf(scaled.actions) };
}

/** The mean value of the episodes' first rows. */
export function startValue(log: Dataset, { states }: RowValues): number {
  return average(Array.from(log.episodeOffsets.subarray(0, -1), (row) => states[row]));
}
