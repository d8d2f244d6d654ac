import { average, mdpBuilder, mdpEnv, orThrow, train } from "@ballast-rl/core";
import { windyCliff } from "@ballast-rl/environments";
import { solve } from "@ballast-rl/planning";
import { parseAmbiguity } from "@ballast-rl/robust-sets";
import { loadPolicy } from "@ballast-rl/runtime";
import { expect, it } from "vitest";
import { logOf, times } from "../../../../dynamics-tabular/test/logs.js";
import { deepDrq, deepDrqOnLog } from "./index.js";

const SMALL = { hidden: [16], batchSize: 64, steps: 2000, discount: 0.9, learningRate: 5e-3 };

async function trained(algorithm, problem, options) {
  const result = orThrow(await train(algorithm, problem, { options: { ...SMALL, ...options }, threads: 1 })());
  expect(result.warnings).toEqual([]);
  return result;
}

it.each([
  ["cressie-read:0:2", "nominal"],
  ["cressie-read:0.1:2", "nominal"],
  ["cressie-read:1:3", "nominal"],
  ["l1:0.1", "all"],
])("reaches planning's value on the cliff, for %s", async (ambiguity, support) => {
  const cliff = windyCliff();
  const exact = orThrow(solve(cliff, { discount: 0.9, ambiguity: orThrow(parseAmbiguity(ambiguity)), support }));
  const options = { ambiguity, hidden: [32], steps: 5000, exploration: 1, warmupSteps: 30_000 };
  const { details } = await trained(deepDrq, mdpEnv(cliff), options);
  expect(Math.abs(details.startValue - exact.values[8])).toBeLessThan(0.15);
});

const gamble = logOf([
  ...times(20, ["terminated", ["s", "steady", -6e3]]),
  ...times(10, ["terminated", ["s", "gamble", 0]]),
  ...times(10, ["terminated", ["s", "gamble", -1e4]]),
  ...times(10, ["terminated", ["other", "elsewhere", -1e4]]),
]);

it.each([
  ["chi2:0", "gamble", -5e3],
  ["chi2:0.25", "steady", -6e3],
])("on a log of large losses, %s chooses %s and no action that was not logged", async (ambiguity, action, value) => {
  const { policy, details } = await trained(deepDrqOnLog, gamble, { ambiguity });
  expect(["s", "other"].map(loadPolicy(policy).act)).toEqual([action, "elsewhere"]);
  expect(Math.abs(details.startValue - average([...times(4, value), -1e4]))).toBeLessThan(300);
});

it("pooled moments have the exact fixed point where there is only one pair", async () => {
  const coin = mdpBuilder()
    .add({ from: "s", action: "toss", to: "won", probability: 0.5, reward: 1 })
    .add({ from: "s", action: "toss", to: "lost", probability: 0.5 });
  const env = mdpEnv(orThrow(coin.build()).mdp);
  const { details } = await trained(deepDrq, env, { ambiguity: "cressie-read:0.125:2", pooled: true });
  expect(Math.abs(details.startValue - 0.25)).toBeLessThan(0.04);
});

it.each([
  [gamble, { ambiguity: "cressie-read:1:1.1" }, /cannot hold the moments/],
  [logOf([["truncated", ["s", "a", 1]]]), {}, /no row that says what followed/],
])("explains what it cannot do: %#", async (log, options, message) => {
  expect((await train(deepDrqOnLog, log, { options })()).left.problem).toMatch(message);
});
