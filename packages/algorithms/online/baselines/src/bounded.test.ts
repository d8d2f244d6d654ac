import { average, orThrow, train } from "@ballast-rl/core";
import { loadPolicy } from "@ballast-rl/runtime";
import { expect, it } from "vitest";
import { dosing } from "../test/tasks.js";
import { mpo, trpl } from "./index.js";

/** Checks that the method finds the dose, and gives what it reported on the way. */
async function learnDosing(algorithm, given) {
  const reports = [];
  const onEvent = ({ metrics }) => metrics && reports.push(metrics);
  const options = { hidden: [16, 16], warmupSteps: 200, ...given };
  const { policy, warnings } = orThrow(await train(algorithm, dosing(), { options, threads: 1, onEvent })());
  for (const level of [17_000, 20_000, 23_000])
    expect(Math.abs(loadPolicy(policy).act([level])[0] - level / 1000)).toBeLessThan(1);
  expect(warnings).toEqual([]);
  return reports;
}

it("mpo learns, and its multipliers hold the weights and the deviations to their bounds", async () => {
  const reports = await learnDosing(mpo, { steps: 3000, batchSize: 32, draws: 10, covarianceBound: 1e-3 });
  const middle = (name) => average(reports.slice(4, 10).map((report) => report[name]));
  expect(middle("weightKl")).toBeCloseTo(0.1, 1);
  expect(middle("covarianceKl")).toBeLessThan(2e-3);
});

it("trpl learns, narrows no faster than its bound allows, and keeps near the bound on the mean", async () => {
  const bounds = { meanBound: 0.01, covarianceBound: 0.005 };
  const reports = await learnDosing(trpl, { steps: 30, stepsPerUpdate: 256, learningRate: 3e-3, ...bounds });
  const falls = reports.slice(1).map(({ entropy }, at) => reports[at].entropy - entropy);
  // With two actions the entropy falls most when both narrow alike, by about √(2 · covarianceBound).
  expect(Math.max(...falls)).toBeLessThan(1.03 * Math.sqrt(2 * bounds.covarianceBound));
  expect(average(falls)).toBeGreaterThan(0.01);
  expect(Math.max(...reports.map(({ kl }) => kl))).toBeLessThan(0.03);
});
