import { createRng } from "@ballast-rl/core";
import { openEngine, scaleLog } from "@ballast-rl/nn";
import { expect, it } from "vitest";
import { tank } from "../../nn/test/logs.js";
import { batchShapes, createDensityRatio, ReplayBuffer } from "./index.js";

const { scaling } = scaleLog(tank({ episodes: 2 }));

function storeIn(buffer, observations) {
  for (const row of observations.keys()) buffer.add({ observations }, row);
  return buffer;
}
const stored = (observations) => storeIn(new ReplayBuffer(scaling, observations.length), observations);

it("recovers a ratio from stores of unequal size, and limits one that has no bound", async () => {
  const engine = await openEngine({ threads: 1 });
  const options = { classifierHidden: [8], classifierSteps: 300, classifierLearningRate: 0.01, logitLimit: 2 };
  const ratio = createDensityRatio(engine, scaling, ({ observations }) => observations, 1, options, createRng(0));
  const ask = engine.compile({
    name: "ask",
    inputs: batchShapes(scaling, 2),
    rng: createRng(0),
    body: (batch) => ({ logRatios: ratio.logRatio(batch) }),
  });
  ask.inputs.observations.set([-1, 1]);
  ratio.learn(stored([-1, 1, 1, 1]), stored([-1, 1]));
  expect([...ask.run().logRatios]).toEqual([expect.closeTo(Math.log(0.5), 0.7), expect.closeTo(Math.log(1.5), 0.7)]);
  expect(ratio.learn(stored([1]), stored([-1]))).toBe(1);
  expect([...ask.run().logRatios]).toEqual([-2, 2]);
});

it("draws only the newer rows of a buffer, also once it has wrapped round", () => {
  const buffer = storeIn(new ReplayBuffer(scaling, 4), [1, 2, 3]);
  const newer = buffer.since(buffer.state.added);
  const drawnAfter = (observations) => {
    storeIn(buffer, observations);
    const batch = new ReplayBuffer(scaling, 100).rows;
    newer.sample(createRng(0), batch);
    return [...new Set(batch.observations)].sort();
  };
  expect(drawnAfter([4, 5])).toEqual([4, 5]);
  expect(drawnAfter([6, 7, 8])).toEqual([5, 6, 7, 8]);
});
