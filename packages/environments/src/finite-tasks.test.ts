import { createRng, expectedReward, mdpEnv, orThrow } from "@ballast-rl/core";
import { evaluatePolicy, policyChoices, solve, uniformPolicy } from "@ballast-rl/planning";
import { expect, it } from "vitest";
import * as tasks from "./index.js";

const atStart = (mdp, { values }) => values.reduce((sum, value, state) => sum + value * mdp.initial[state], 0);
const best = (mdp, discount) => orThrow(solve(mdp, { discount, tolerance: 1e-9 }));
const actionsOf = (mdp, { policy }) => policyChoices(mdp, policy).map(([[action]]) => action);
const meanSuccessor = (mdp, pair) => expectedReward({ ...mdp, rewards: Float64Array.from(mdp.successors) }, pair);

it("RiverSwim is worth 36.754042 to one who always swims", () => {
  const mdp = tasks.riverSwim();
  expect(atStart(mdp, best(mdp, 0.95))).toBeCloseTo(36.754042, 6);
  expect(new Set(actionsOf(mdp, best(mdp, 0.95)))).toEqual(new Set(["swim"]));
});

it("the machine costs 5.976245 when it is repaired in 6, 7, 8 and R2", () => {
  const mdp = tasks.machineReplacement();
  const actions = actionsOf(mdp, best(mdp, 0.8));
  expect(atStart(mdp, best(mdp, 0.8))).toBeCloseTo(-5.976245, 6);
  expect(mdp.states.filter((_, state) => actions[state] === "repair")).toEqual([6, 7, 8, "R2"]);
});

it("a random walk on the grid costs 5.84", () => {
  const mdp = tasks.slipperyGrid();
  expect(atStart(mdp, orThrow(evaluatePolicy(mdp, uniformPolicy(mdp), { discount: 0.9 })))).toBeCloseTo(-5.84, 5);
});

it("one unit of stock sells unless the demand is 0", () => {
  const mdp = tasks.inventory({ demand: 2, capacity: 3 });
  expect(expectedReward(mdp, 1)).toBeCloseTo(4.99 * (1 - Math.exp(-2)) - 0.1 * Math.exp(-2) - 2.49 - 3.99, 12);
  expect([...mdp.stateOffsets]).toEqual([0, 4, 7, 9, 10]);
});

it("ten unsprayed pests become 19 on average", () => {
  expect(meanSuccessor(tasks.pestControl(), 10 * 5)).toBeCloseTo(2 * 10 * 0.8 + 3, 2);
  expect(meanSuccessor(tasks.pestControl({ growth: () => 2.5, crowding: false }), 10 * 5 + 4)).toBeCloseTo(28, 6);
});

it("the first dose of chemotherapy has its known effect", () => {
  const env = tasks.cancer({ noise: 0 });
  env.reset(createRng(0));
  const { observation, reward } = env.step(1);
  expect(observation).toEqual([0.76, 6.417364, 35.910965, 4.775067].map((amount) => expect.closeTo(amount, 6)));
  expect(reward).toBeCloseTo(48.33 - 47.103396, 5);
});

it("Garnet has the shape asked for, and refuses a bad one", () => {
  const mdp = tasks.garnet({ states: 6, actions: 2, successors: 4, evenShare: 0.5 });
  expect(mdp.successors).toHaveLength(48);
  expect(Math.min(...mdp.probabilities)).toBeGreaterThanOrEqual(0.125);
  expect(() => tasks.garnet({ states: 0 })).toThrow(/"states" of garnet/);
});

it("noise on the actions hides a model that no longer describes the environment", () => {
  const env = mdpEnv(tasks.riverSwim());
  expect(tasks.withTimeLimit(env, 5).mdp).toBe(env.mdp);
  expect(tasks.withActionNoise(env, 0.1).mdp).toBeUndefined();
});
