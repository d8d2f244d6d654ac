import { orThrow, train } from "@ballast-rl/core";
import { loadPolicy } from "@ballast-rl/runtime";
import { describe, expect, it } from "vitest";
import { dosing, keepOrSell } from "../test/tasks.js";
import { ppo, trpo } from "./index.js";

describe.each([
  [ppo, { learningRate: 0.003 }],
  [trpo, { klBound: 0.05 }],
])("$name", (algorithm, pace) => {
  const small = { hidden: [16], steps: 30, stepsPerUpdate: 256, warmupSteps: 100, criticLearningRate: 0.01, ...pace };
  const learn = async (env, options, settings = {}) =>
    orThrow(await train(algorithm, env, { options: { ...small, ...options }, threads: 1, ...settings })());

  it("learns in the environment's own units, and keeps to its bounds", async () => {
    const { policy, warnings } = await learn(dosing());
    expect(warnings).toEqual([]);
    for (const level of [17_000, 20_000, 23_000])
      expect(Math.abs(loadPolicy(policy).act([level])[0] - level / 1000)).toBeLessThan(1);
  });

  it.each([
    [0.9, "keep"],
    [0.1, "sell"],
  ])("values what lies past a time limit: at discount %d it chooses %s", async (discount, action) => {
    expect(loadPolicy((await learn(keepOrSell, { discount })).policy).act("held")).toBe(action);
  });

  it("keeps to a budget, and refuses one that allows no update", async () => {
    const env = dosing();
    let taken = 0;
    const counted = { ...env, step: (action) => ++taken && env.step(action) };
    expect((await learn(counted, { budget: 700 })).details.environmentSteps).toBe(612);
    expect(taken).toBe(612);
    await expect(learn(env, { budget: 300 })).rejects.toThrow("does not cover");
  });

  it("depends on the seed and not on the threads", async () => {
    const run = async (settings) => (await learn(dosing(), { steps: 2 }, settings)).policy;
    const first = await run({ seed: 1 });
    expect(await run({ seed: 1, threads: 2 })).toEqual(first);
    expect(await run({ seed: 2 })).not.toEqual(first);
  });
});
