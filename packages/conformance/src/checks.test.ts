import { BallastError, keep, option, repeat } from "@ballast-rl/core";
import { expect, it } from "vitest";
import { conformanceChecks } from "./index.js";

/** Walks at random, and always takes the action where it ends. Each flaw breaks one rule. */
const walker = (flaw) => ({
  name: "walker",
  summary: "",
  accepts: { source: "log", observations: ["continuous"], actions: ["continuous"] },
  options: { steps: option.integer(100, "") },
  async train(log, { steps }, context) {
    if (log.rewards.length < 2) throw flaw === "crashes" ? new TypeError("x") : new BallastError("data", "Short.", "");
    const state = flaw === "forgets" ? { place: 0 } : keep(context, { place: 0 });
    repeat(flaw === "never saves" ? {} : context, steps, () => {
      state.place += (flaw === "unseeded" ? Math.random() : context.rng.uniform()) / 100;
    });
    const action =
      flaw === "strays" ? { kind: "continuous", columns: [{ name: "valve", low: 0, high: 5 }] } : log.action;
    const layers = [{ weights: [0, 0], bias: [state.place], activation: "tanh" }];
    const rule = { kind: "network", shift: [0, 0], scale: [1, 1], layers };
    const policy = { format: "ballast-policy", formatVersion: 1, observation: log.observation, action, rule };
    return { policy, details: flaw === "unsaveable" ? { count: 1n } : {} };
  },
});

it.each([
  ["none", []],
  ["unseeded", ["gives", "resumes"]],
  ["forgets", ["resumes"]],
  ["never saves", ["resumes"]],
  ["unsaveable", ["gives"]],
  ["strays", ["keeps", "refuses"]],
  ["crashes", ["refuses"]],
])("a method whose flaw is %j fails %j", async (flaw, expected) => {
  const failed = [];
  for (const { name, run } of conformanceChecks(walker(flaw))) await run().catch(() => failed.push(name.split(" ")[0]));
  expect(failed).toEqual(expected);
});
