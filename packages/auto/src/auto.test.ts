import { orThrow, train } from "@ballast-rl/core";
import { expect, it } from "vitest";
import { labelled, quietContext, tank } from "../../nn/test/logs.js";
import { candidatesFor, choose } from "./choice.js";
import { auto } from "./index.js";
import { actionVariety } from "./variety.js";

const rule = ([level]) => [20 - (level - 5000) / 100];
const around = (mean, margin) => ({ mean, low: mean - margin, high: mean + margin });

it("tells random actions from an operator's, continuous or discrete", async () => {
  const variety = (changes) => actionVariety(tank(changes), quietContext());
  const action = labelled("switch", "a", "b");
  expect(await variety({})).toBeGreaterThan(0.9);
  expect(await variety({ act: rule })).toBeLessThan(0.1);
  expect(await variety({ action, act: (_, rng) => [rng.integer(2)] })).toBeGreaterThan(0.9);
  expect(await variety({ action, act: ([level]) => [Number(level > 4000)] })).toBeLessThan(0.1);
});

it("tries bolder methods only where actions vary", () => {
  const spaceOf = (kind, size) => ({ kind, columns: new Array(size), labels: new Array(size) });
  const tried = (kind, variety, width = 3) =>
    candidatesFor({ observation: spaceOf("continuous", width), action: spaceOf(kind, 2) }, variety).join();
  expect([tried("continuous", 0.5, 11), tried("continuous", 0.9, 11)]).toEqual(["bc,td3bc,armor", "bc,armor"]);
  expect([tried("continuous", 0.05), tried("continuous", 0.5), tried("discrete", 0.5)]).toEqual([
    "bc",
    "bc,td3bc,mopo",
    "bc,mopo",
  ]);
});

it("leaves an operator only for a candidate that is sure to do better", () => {
  expect(choose([around(100, 5), around(150, 60)], 100, 0.5)).toBe(0);
  expect(choose([around(100, 5), around(150, 45), around(120, 5)], 100, 0.5)).toBe(2);
  expect(choose([around(100, 5), around(150, 60)], 100, 1)).toBe(1);
});

it("shortens its default run on wasm, but not one whose length was given", async () => {
  const steps = async (options) =>
    orThrow(await train(auto, tank({ act: rule, episodes: 20 }), { options, backend: "wasm" })()).chosen.options.steps;
  expect([await steps({ hidden: [8] }), await steps({ steps: 16 })]).toEqual([3000 / 8, 16]);
});

it("clones a narrow log, says so, and warns of an option that had no effect", async () => {
  const notes = [];
  const settings = {
    options: { steps: 200, penalty: 3 },
    threads: 1,
    onEvent: ({ kind, text }) => kind === "note" && notes.push(text),
  };
  const { chosen, warnings } = orThrow(await train(auto, tank({ act: rule }), settings)());
  expect([chosen.name, chosen.options.steps]).toEqual(["bc", 200]);
  expect([notes, warnings.filter((text) => !text.startsWith("Training on the slow"))]).toEqual([
    [expect.stringMatching(/^Picked bc, .* 200 updates/)],
    [expect.stringContaining('"penalty"')],
  ]);
});
