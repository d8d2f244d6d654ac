import { expect, it } from "vitest";
import { hasAddon } from "../../../../../tooling/config/addon.js";
import { learnToy } from "./linear-toy.js";

it.runIf(hasAddon)("recovers the toy's process variance by smoothing, and doubles it by filtering", async () => {
  const settings = { steps: 16, updates: 1000, learningRate: 0.02 };
  expect(Math.abs((await learnToy("exact smoothing", 100, settings)).variance - 0.01)).toBeLessThan(0.001);
  expect((await learnToy("filtering", 100, settings)).variance).toBeGreaterThan(0.02);
});
