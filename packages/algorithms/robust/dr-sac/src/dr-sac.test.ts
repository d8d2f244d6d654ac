import { createSac, learnOnline } from "@ballast-rl/actor-critic";
import { createRng, mdpBuilder, mdpEnv, orThrow, train } from "@ballast-rl/core";
import { pendulum } from "@ballast-rl/environments";
import { openEngine } from "@ballast-rl/nn";
import { loadPolicy } from "@ballast-rl/runtime";
import * as tf from "@tensorflow/tfjs-core";
import { expect, it } from "vitest";
import { adjustments } from "./adjustments.js";
import { drSac } from "./index.js";
import { linearisedVariance } from "./value-variance.js";
import { VisitCounts } from "./visit-counts.js";

const SMALL = { hidden: [16], batchSize: 32, steps: 100, warmupSteps: 200 };

async function trained(env, options) {
  const metrics = [];
  const onEvent = (event) => event.metrics && metrics.push(event.metrics);
  const result = orThrow(await train(drSac, env, { options: { ...SMALL, ...options }, threads: 1, onEvent })());
  expect(result.warnings).toEqual([]);
  return { ...result, metrics };
}

it("has the closed forms of a linear critic", async () => {
  const step = (await openEngine({ threads: 1 })).compile({
    name: "check",
    inputs: { means: [1, 2] },
    rng: createRng(0),
    body({ means }) {
      const variances = linearisedVariance(means, tf.tensor([[0.5, 1]]), (draws) => tf.sum(tf.mul(draws, [2, -1]), 1));
      const here = { variances, radii: tf.tensor([0.01]) };
      const wider = { variances: tf.mul(4, variances), radii: tf.tensor([0.09]) };
      const [ends, goesOn] = [tf.tensor([0]), tf.tensor([1])];
      return {
        all: tf.concat([
          variances,
          adjustments.shaped(here, wider, ends),
          adjustments.shaped(here, wider, goesOn),
          adjustments.potential(here, wider, goesOn),
          adjustments.direct(wider, here, goesOn),
          adjustments.direct(wider, here, ends),
        ]),
      };
    },
  });
  // λ is 10 here, so the shaping is (8 - 2) / 20. The next state's own λ is 20 / 3.
  expect([...step.run().all]).toEqual([2, -0.1, 0.3, 0.5, -0.2, 0].map((value) => expect.closeTo(value, 5)));
});

it("at radius 0 matches SAC update for update, and otherwise does not", async () => {
  const { policy, options } = await trained(pendulum(), { radius: 0 });
  const [engine, rng] = [await openEngine({ threads: 1 }), createRng(0)];
  const createAgent = ({ scaling }) => ({ learner: createSac(engine, scaling, options, rng.split("learner")) });
  expect(policy).toEqual(learnOnline({ engine, env: pendulum(), createAgent }, options, { rng, emit() {} }).policy);
  expect((await trained(pendulum(), {})).policy).not.toEqual(policy);
});

/** The ledge pays more if the next choice is right, and much less if it is not. The actor keeps some randomness. */
const ledge = mdpEnv(
  orThrow(
    mdpBuilder()
      .add({ from: "start", action: "a", to: "end", reward: -1e4 })
      .add({ from: "start", action: "b", to: "ledge" })
      .add({ from: "ledge", action: "a", to: "end" })
      .add({ from: "ledge", action: "b", to: "end", reward: -3e4 })
      .start("start")
      .build(),
  ).mdp,
);

it("only the direct form changes the final choice, and only until the visits shrink its radius", async () => {
  const run = (options) =>
    trained(ledge, {
      steps: 2000,
      temperature: 1,
      temperatureLearningRate: 0,
      criticLearningRate: 0.01,
      actorLearningRate: 0.01,
      radius: 3,
      decay: 0,
      ...options,
    });
  const choice = ({ policy }) => loadPolicy(policy).act("start");
  expect(choice(await run({ form: "direct" }))).toBe("a");
  expect(choice(await run({ form: "potential" }))).toBe("b");
  const shrinking = await run({ form: "direct", decay: 1 });
  expect(choice(shrinking)).toBe("b");
  expect(shrinking.metrics.at(-1).meanRadius).toBeLessThan(shrinking.metrics[0].meanRadius / 3);
});

it("counts joint cells, with far values in the nearest one", () => {
  const counts = new VisitCounts(Float32Array.of(0, 0, 1, 1, 0.95, 0.99, 0.05, 1), 2, 10);
  const rows = Float32Array.of(0.01, -50, 9, 9, 0, 1, 0.5, 0.5);
  counts.add(rows, 1);
  expect([0, 1, 2, 3].map((row) => counts.at(rows, row))).toEqual([1, 3, 1, 1]);
});
