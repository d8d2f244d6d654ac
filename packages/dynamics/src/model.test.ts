import { average, defaultOptions } from "@ballast-rl/core";
import { openEngine, scaleLog } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, it } from "vitest";
import { evaluate, expectClose, oracle } from "../../nn/test/engines.js";
import { columns, quietContext, simulateLog } from "../../nn/test/logs.js";
import { softBound } from "./ensemble.js";
import { fitEnsemble } from "./fit-ensemble.js";
import { fitModel, modelOptions, uncertainties } from "./index.js";
import { rangeEnds } from "./termination-rule.js";

const engine = await openEngine({ threads: 1 });
const endsAt = (test, rows, width) =>
  evaluate(engine, { next: [[rows.length / width, width], rows] }, ({ next }) => ({ ends: test(next, next, next) }))
    .ends;
const options = {
  ...defaultOptions(modelOptions),
  members: 4,
  elites: 2,
  modelHidden: [24, 24],
  modelSteps: 1500,
  modelLearningRate: 5e-3,
};
const walk = (move) =>
  simulateLog({
    observation: columns("x"),
    action: columns("u"),
    episodes: 400,
    length: 15,
    start: (rng) => [0.5 * rng.normal()],
    act: (_, rng) => [2 * rng.uniform() - 1],
    move,
  });

/** Runs `body` on scaled versions of rows `[x, u]`. */
function at({ observation, action }, rows, body) {
  const input = (features, part) => [[rows.length, 1], features.encode(rows.map((row) => row[part]))];
  return evaluate(engine, { x: input(observation, 0), u: input(action, 1) }, ({ x, u }) => body(x, u));
}

it("bounds log-variances softly", () => {
  const { bounded } = evaluate(oracle, {}, () => ({
    bounded: softBound(tf.tensor([0, 100, -100]), tf.scalar(-10), tf.scalar(0.5)),
  }));
  expectClose(bounded, [-0.474, 0.50003, -10], 1e-4);
});

it.each([
  ["aleatoric", 2.8284],
  ["pairwise", 5],
  ["pairwise-kit", 2.5],
  ["ensemble-std", 3.3541],
  ["ensemble-std-kit", 1.7678],
  ["disagreement", 2.5],
])("measures %s uncertainty as %d on two members", (name, expected) => {
  const prediction = () => ({
    means: tf.tensor([[[0, 0, 0]], [[3, 4, 0]]]),
    deviations: tf.tensor([[[1, 1, 0]], [[2, 2, 0]]]),
  });
  expect(evaluate(engine, {}, () => ({ u: uncertainties[name](prediction()) })).u[0]).toBeCloseTo(expected, 4);
});

describe("an ensemble on linear-Gaussian data", () => {
  const log = scaleLog(walk(([x], [u], rng) => [[0.8 * x + 0.5 * u + 0.1 * rng.normal()], x - u]));
  const { ensemble, holdoutErrors, holdoutRows } = fitEnsemble(engine, log, options, quietContext());
  const { observation, reward } = log.scaling;

  it("recovers the mean map, the reward and the noise", () => {
    const { mean, deviation } = at(log.scaling, [[0.5, -0.4]], (x, u) => {
      const { means, deviations } = ensemble.predict(x, u);
      return { mean: tf.mean(means, 0), deviation: tf.mean(deviations, 0) };
    });
    expect(observation.decode(Float32Array.from(mean))[0]).toBeCloseTo(0.2, 1.5);
    expect(mean[1] * reward.scale + reward.shift).toBeCloseTo(0.9, 1.5);
    expect(deviation[0] * observation.scale[0]).toBeCloseTo(0.1, 1.7);
  });

  it("disagrees more outside the data", () => {
    const { spread } = at(
      log.scaling,
      [
        [0, 0],
        [15, 0],
      ],
      (x, u) => ({ spread: uncertainties.disagreement(ensemble.predict(x, u)) }),
    );
    expect(spread[1]).toBeGreaterThan(10 * spread[0]);
  });

  it("is left at the recorded held-out errors, with the lowest as elites", () => {
    const rows = [...holdoutRows];
    const input = (values) => [[rows.length, 1], rows.map((row) => values[row])];
    const inputs = {
      x: input(log.observations),
      u: input(log.actions),
      next: input(log.nextObservations),
      r: input(log.rewards),
    };
    const { errors } = evaluate(engine, inputs, ({ x, u, next, r }) => {
      const misses = tf.div(tf.sub(ensemble.predict(x, u).means, tf.concat([next, r], 1)), ensemble.targetScale.read());
      return { errors: tf.mean(tf.square(misses), [1, 2]) };
    });
    expectClose(errors, holdoutErrors, 1e-5);
    expect(ensemble.elites.map((member) => holdoutErrors[member])).toEqual(
      holdoutErrors.toSorted((a, b) => a - b).slice(0, 2),
    );
  });
});

describe("termination", () => {
  const brief = { ...options, modelSteps: 1 };
  const cliff = walk(([x], [u]) => [[x + 0.5 * u], 1, x + 0.5 * u > 1]);
  const chances = (log, rows) => {
    const { terminationModel, scaling } = fitModel(engine, scaleLog(log), brief, quietContext());
    const next = () => tf.tensor(scaling.observation.encode(rows.map(([x, u]) => x + 0.5 * u)), [rows.length, 1]);
    return at(scaling, rows, (x, u) => ({ chances: terminationModel(x, u, next()) })).chances;
  };

  it("is learned, whether or not the log keeps terminal observations", () => {
    const hasNext = cliff.hasNext.map((_, row) => Number(cliff.nextObservations[row] <= 1));
    const nextObservations = cliff.nextObservations.map((next, row) => (hasNext[row] ? next : cliff.observations[row]));
    for (const log of [cliff, { ...cliff, hasNext, nextObservations }])
      expectClose(
        chances(log, [
          [0.8, 0.8],
          [0.8, -0.2],
          [-1, 1],
        ]),
        [1, 0, 0],
        0.05,
      );
  });

  it("is learned as a chance where it is one", () => {
    const risky = walk(([x], [u], rng) => [[x + 0.5 * u], 1, rng.uniform() < 0.1]);
    expect(
      average(
        chances(risky, [
          [0, 0],
          [0.5, -0.5],
          [-0.5, 0.5],
        ]),
      ),
    ).toBeCloseTo(0.1, 1.2);
  });

  it("can be overridden by a rule in the user's units, or switched off", () => {
    const log = scaleLog(cliff);
    const ruled = fitModel(engine, log, { ...brief, termination: "x:-0.5..2" }, quietContext());
    const states = log.scaling.observation.encode([-0.6, 1.9, 2.1]);
    expect(endsAt(ruled.terminationModel, states, 1)).toEqual([1, 0, 1]);
    expect([ruled.classifier, ruled.summary.termination]).toEqual([undefined, "rule"]);
    const { isTerminal } = fitModel(engine, log, { ...brief, termination: ([x]) => x > 2 }, quietContext());
    expect([0, 1, 2].map((row) => isTerminal(states, row))).toEqual([false, false, true]);
    expect(fitModel(engine, log, { ...brief, termination: "none" }, quietContext()).summary.termination).toBe("none");
  });

  it("ends at a range's edge, at NaN and far below zero, and refuses an unknown column", () => {
    const observationSpace = columns("height", "speed");
    const scaling = { observationSpace, observation: { shift: [0, 0], scale: [1, 1] } };
    const test = rangeEnds("height:0.7..,speed:-100..100", scaling);
    expect(endsAt(test, [0.71, 0, 0.7, 0, Number.NaN, 0, 1, -150], 2)).toEqual([0, 1, 1, 1]);
    expect(() => rangeEnds("hight:0..", scaling)).toThrow("The log has: height");
    expect(["x", "x:2..1", "x:a..b"].map(modelOptions.termination.parse)).toEqual([undefined, undefined, undefined]);
  });
});
