import { sampledRisk } from "@ballast-rl/1r2r";
import { cvar, mean } from "@ballast-rl/risk";
import { expect, it } from "vitest";
import { currencyOptimum } from "./currency-programme.js";

it.each([
  ["the mean", 135.1, 36.5, mean()],
  ["cvar:0.9", 102.8, 92.4, cvar(0.9)],
  ["cvar:0.5", 100, 91.2, cvar(0.5)],
  ["cvar:0.9 of 10 candidates, half diluted", 127, 52, sampledRisk(cvar(0.9), 10, 0.5)],
])("under %s the best seller averages %d, and %d in the worst tenth", async (_, average, tail, risk) => {
  const found = await currencyOptimum(risk);
  expect(Math.abs(found.mean - average)).toBeLessThan(0.6);
  expect(Math.abs(found.worstTenth - tail)).toBeLessThan(0.6);
});
