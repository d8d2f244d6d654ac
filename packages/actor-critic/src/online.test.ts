import { createRng } from "@ballast-rl/core";
import { pendulum } from "@ballast-rl/environments";
import { openEngine } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import { expect, it } from "vitest";
import { learnOnline } from "./index.js";

it("stores each step before the method sees it, and lets the method fill several batches a step", async () => {
  const events = [];
  const learner = {
    explore: () => tf.zeros([1, 1]),
    layers: () => [],
    update() {
      events.push("update");
      return {};
    },
  };
  const createAgent = (_, replay) => ({
    learner,
    afterStep: (_, taken) => events.push(`step ${taken} of ${replay.size}`),
    fillBatch: () => events.push("fill"),
  });
  learnOnline(
    { engine: await openEngine({ threads: 1 }), env: pendulum(), createAgent },
    { steps: 3, updatesPerStep: 2, budget: 0, warmupSteps: 10, replaySize: 100 },
    { rng: createRng(0), emit() {} },
  );
  expect(events).toEqual(["step 1 of 11", "fill", "update", "fill", "update", "step 2 of 12", "fill", "update"]);
});
