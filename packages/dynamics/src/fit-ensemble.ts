import { average, BallastError, columnMoments, type TrainingContext } from "@ballast-rl/core";
import { Adam, type Engine, type ScaledLog, Tables } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import { Ensemble } from "./ensemble.js";
import type { ModelOptions } from "./options.js";

const BATCH = 256;
const PATIENCE = 5;
const BOUND_WEIGHT = 0.01;
/** Updates between checks of held-out error: one pass over the log, within these limits. */
const ROUND = { least: 200, most: 1000 };

type Column = "observations" | "actions" | "targets" | "known";

/** 2.5e-5 on the first layer, rising to 1e-4 on the last. */
const weightDecay = (layer: number, layers: number): number =>
  layer === layers - 1 ? 1e-4 : 2.5e-5 * Math.min(layer + 1, 3);

/**
 * Sets the ensemble's target scaler from the training rows, and gives what it is to learn. A row without a next
 * observation still teaches its reward, which may be the only one of its episode.
 */
function prepareExamples(log: ScaledLog, ensemble: Ensemble, training: Uint32Array): Tables<Column> {
  const { observationWidth: width, actionWidth } = ensemble.shape;
  const outputs = width + 1;
  const targets = new Float32Array(log.rewards.length * outputs);
  const known = new Float32Array(targets.length);
  for (let column = 0; column < outputs; column++) {
    const isKnown = (row: number): boolean => column === width || log.hasNext[row] === 1;
    const target = (row: number): number =>
      column === width
        ? log.rewards[row]
        : log.nextObservations[row * width + column] - log.observations[row * width + column];
    const {
      means: [shift],
      deviations: [deviation],
    } = columnMoments(new Float64Array(training.filter(isKnown)).map(target), 1);
    // Scaled features are near 1 in size, so anything below this floor is float32 rounding.
    const scale = Math.max(deviation, 1e-5);
    ensemble.targetShift.values[column] = shift;
    ensemble.targetScale.values[column] = scale;
    for (let row = 0; row < log.rewards.length; row++) {
      if (!isKnown(row)) continue;
      known[row * outputs + column] = 1;
      targets[row * outputs + column] = (target(row) - shift) / scale;
    }
  }
  return new Tables({
    observations: { values: log.observations, width },
    actions: { values: log.actions, width: actionWidth },
    targets: { values: targets, width: outputs },
    known: { values: known, width: outputs },
  });
}

function likelihoodLoss(
  ensemble: Ensemble,
  { observations, actions, targets, known }: Record<Column, tf.Tensor>,
): tf.Tensor {
  const { means, logVariances } = ensemble.standardised(observations, actions);
  const surprise = tf.add(tf.mul(tf.squaredDifference(means, targets), tf.exp(tf.neg(logVariances))), logVariances);
  const { layers } = ensemble.network;
  return tf.addN([
    tf.mul(ensemble.shape.members, tf.mean(tf.mul(surprise, known))),
    tf.mul(BOUND_WEIGHT, tf.sum(tf.sub(ensemble.highBound.read(), ensemble.lowBound.read()))),
    ...layers.map(({ weights }, layer) =>
      tf.mul(weightDecay(layer, layers.length) / 2, tf.sum(tf.square(weights.read()))),
    ),
  ]);
}

/** Remembers each member at its best held-out error. */
class Snapshots {
  readonly errors: number[];
  private readonly ensemble: Ensemble;
  private readonly saved: readonly Float32Array[];

  constructor(ensemble: Ensemble) {
    this.ensemble = ensemble;
    this.errors = new Array(ensemble.shape.members).fill(Infinity);
    this.saved = ensemble.network.parameters.map(({ values }) => values.slice());
  }

  /** Saves the members that improved by over 1%, and says whether any did. */
  offer(errors: Float32Array): boolean {
    const improved = [...errors.keys()].filter((member) => errors[member] < 0.99 * this.errors[member]);
    for (const member of improved) {
      this.errors[member] = errors[member];
      for (const [index, { values }] of this.ensemble.network.parameters.entries()) {
        const size = values.length / errors.length;
        this.saved[index].set(values.subarray(member * size, (member + 1) * size), member * size);
      }
    }
    return improved.length > 0;
  }

  restore(): void {
    for (const [index, { values }] of this.ensemble.network.parameters.entries()) values.set(this.saved[index]);
  }
}

/** An ensemble and how well it fits. */
export interface FittedEnsemble {
  readonly ensemble: Ensemble;
  /** Each member's mean squared error on held-out rows, as a share of the targets' variance. */
  readonly holdoutErrors: readonly number[];
  readonly holdoutRows: Uint32Array;
  readonly updates: number;
}

/** Fits each member to its own bootstrap resample by maximum likelihood, and keeps it at its best held-out error. */
export function fitEnsemble(
  engine: Engine,
  log: ScaledLog,
  options: ModelOptions,
  context: TrainingContext,
): FittedEnsemble {
  const { members, modelSteps } = options;
  const rng = context.rng.split("ensemble");
  if (log.hasNext.reduce((count, has, row) => count + (has || log.terminals[row]), 0) < 2) {
    throw new BallastError(
      "data",
      "A model needs at least two rows that say what happened next, and this log has fewer.",
      "Add next_state columns or longer episodes, or use --algo bc.",
    );
  }
  const order = Uint32Array.from(log.rewards.keys());
  rng.shuffle(order);
  const holdoutRows = order.subarray(0, Math.min(Math.ceil(order.length / 5), 1000));
  const training = order.subarray(holdoutRows.length);
  const { observation, action } = log.scaling;
  const ensemble = new Ensemble(
    { observationWidth: observation.width, actionWidth: action.width, hidden: options.modelHidden, members },
    rng,
  );
  const examples = prepareExamples(log, ensemble, training);

  const adam = new Adam(
    [...ensemble.network.parameters, ensemble.lowBound, ensemble.highBound],
    options.modelLearningRate,
  );
  const update = engine.compile({
    name: "model update",
    inputs: examples.shapes(members, BATCH),
    rng,
    body: (batch) => ({ modelLoss: adam.minimise(() => ({ loss: likelihoodLoss(ensemble, batch) })).loss }),
  });
  const check = engine.compile({
    name: "model check",
    inputs: examples.shapes(holdoutRows.length),
    rng,
    body({ observations, actions, targets, known }) {
      const squares = tf.mul(tf.squaredDifference(ensemble.standardised(observations, actions).means, targets), known);
      const errors = tf.div(tf.sum(squares, [1, 2]), tf.sum(known));
      return { errors, holdoutError: tf.mean(errors) };
    },
  });
  examples.gather(holdoutRows, check.inputs);

  // Resampling is there to make members differ, and a lone one would only lose rows by it.
  const resamples = Array.from({ length: members }, () =>
    members === 1 ? training : training.map(() => training[rng.integer(training.length)]),
  );
  const round = Math.min(ROUND.most, Math.max(ROUND.least, Math.ceil(training.length / BATCH)));
  const snapshots = new Snapshots(ensemble);
  const rows = new Uint32Array(members * BATCH);
  let updates = 0;
  context.emit({ kind: "progress", phase: "model", done: 0, total: modelSteps });
  for (let stale = 0; stale < PATIENCE && updates < modelSteps; ) {
    for (const end = Math.min(updates + round, modelSteps); updates < end; updates++) {
      for (let i = 0; i < rows.length; i++) rows[i] = resamples[Math.floor(i / BATCH)][rng.integer(training.length)];
      examples.gather(rows, update.inputs);
      adam.anneal(updates / modelSteps);
      update.run();
    }
    stale = snapshots.offer(check.run().errors) ? 0 : stale + 1;
    const total = stale < PATIENCE ? modelSteps : updates;
    context.emit({
      kind: "progress",
      phase: "model",
      done: updates,
      total,
      metrics: { holdoutError: average(snapshots.errors) },
    });
  }
  snapshots.restore();
  const { errors } = snapshots;
  ensemble.elites = [...errors.keys()].sort((a, b) => errors[a] - errors[b]).slice(0, options.elites);
  return { ensemble, holdoutErrors: errors, holdoutRows, updates };
}
