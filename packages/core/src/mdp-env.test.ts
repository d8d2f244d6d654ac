import { expect, it } from "vitest";
import { createRng, mdpBuilder, mdpEnv, orThrow, train } from "./index.js";

const { mdp } = orThrow(
  mdpBuilder()
    .add({ from: "a", action: "go", to: "b", probability: 0.3, reward: 1 })
    .add({ from: "a", action: "go", to: "a", probability: 0.7 })
    .add({ from: "b", action: "stop", to: "goal", reward: 2 })
    .terminal("goal", 10)
    .start("a")
    .build(),
);

it("draws a model's transitions, pays a terminal state's worth and truncates", () => {
  const env = mdpEnv(mdp, { timeLimit: 1, discount: 0.5 });
  const rng = createRng(0);
  const steps = Array.from({ length: 4000 }, () => env.reset(rng) && env.step("go"));
  expect(steps.filter(({ reward }) => reward === 1).length / 4000).toBeCloseTo(0.3, 1);
  expect(steps.every(({ truncated, terminated }) => truncated && !terminated)).toBe(true);
  while (env.reset(rng) && env.step("go").observation !== "b");
  expect(env.allowedActions()).toEqual(["stop"]);
  expect(env.step("go")).toMatchObject({ observation: "goal", reward: 7, terminated: true });
  expect(() => env.step("go")).toThrow(/is over/);
});

it.each([
  [{ models: [mdp], average: true }, /maximises the discounted sum, not the average/],
  [{ models: [mdp] }, /Nothing says/],
  [{ models: [], discount: 0.5 }, /no model/],
  [{ models: [mdp], discount: 0.5, policy: new Float64Array(2) }, /cannot value a given policy/],
])("refuses a model problem that a method cannot take: %#", async (problem, message) => {
  const accepts = { source: "model", observations: ["discrete"], actions: ["discrete"] };
  const result = await train({ name: "m", accepts, options: {} }, problem)();
  expect(result.left.problem).toMatch(message);
});
