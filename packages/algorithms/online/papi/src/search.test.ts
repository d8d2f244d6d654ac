import { createRng, orThrow, train } from "@ballast-rl/core";
import {
  Covariance,
  freeForm,
  gaussianKl,
  logDensity,
  projectGaussian,
  regionAround,
  sampleGaussian,
} from "@ballast-rl/gaussians";
import { loadPolicy } from "@ballast-rl/runtime";
import { Matrix } from "ml-matrix";
import { expect, it } from "vitest";
import { naming, twoDoses } from "../test/tasks.js";
import { gainGradient } from "./gaussian-ascent.js";
import { papiSearch, searchUpdates } from "./index.js";
import { repsWeights } from "./search-update.js";

const old = {
  mean: [3, -1],
  covariance: Covariance.of([
    [2, 0.7],
    [0.7, 0.5],
  ]),
};
const rng = createRng(0);
const points = Array.from({ length: 30 }, () => sampleGaussian(old, rng));
const rewards = points.map(([x, y]) => 10 - (x - 4) ** 2 - 3 * y ** 2);
const BOUNDS = { klBound: 0.1, entropyLoss: 0.05 };

it("has the gradient of Eq. 4 through the projection that finite differences give", () => {
  const region = regionAround(old, { kl: 0.1, entropy: old.covariance.entropy - 0.05 });
  const free = freeForm({ weights: Matrix.columnVector([4, 0]), covariance: Covariance.diagonal([0.5, 0.6]) });
  const gain = () => {
    const { weights, covariance } = projectGaussian(free, region);
    const ratio = (x) => Math.exp(logDensity({ mean: weights.getColumn(0), covariance }, x) - logDensity(old, x));
    return points.reduce((sum, x, row) => sum + ratio(x) * rewards[row], 0) / 30;
  };
  const oldMeans = new Matrix(points.map(() => old.mean));
  const draws = {
    features: { values: new Float32Array(30).fill(1), width: 1 },
    points: new Matrix(points),
    oldMeans,
    old: old.covariance,
    values: rewards,
  };
  const projected = projectGaussian(free, region);
  const gradient = projected.pullBack(gainGradient(draws)(projected, Uint32Array.from(points.keys())));
  for (const part of ["weights", "spread"]) {
    free[part].apply((row, column) => {
      const value = free[part].get(row, column);
      const [up, down] = [1e-6, -1e-6, 0].map((by) => free[part].set(row, column, value + by) && gain());
      expect(gradient[part].get(row, column)).toBeCloseTo((up - down) / 2e-6, 6);
    });
  }
});

it.each(["projection", "projected-gradient"])("%s moves to the KL bound, alike in any units", (name) => {
  const next = searchUpdates[name](old, { points, rewards }, BOUNDS);
  expect(gaussianKl(next, old)).toBeLessThan(0.1 + 1e-9);
  expect(gaussianKl(next, old)).toBeGreaterThan(0.09);
  expect(next.covariance.entropy).toBeGreaterThan(old.covariance.entropy - 0.05 - 1e-9);
  expect(next.mean[1]).toBeGreaterThan(-0.9);
  const grow = (x) => x.map((entry) => 1024 * entry);
  const wide = { mean: grow(old.mean), covariance: new Covariance(Matrix.mul(old.covariance.factor, 1024)) };
  const { mean } = searchUpdates[name](
    wide,
    { points: points.map(grow), rewards: rewards.map((r) => 8 * r - 50) },
    BOUNDS,
  );
  expect(mean[0] / 1024).toBeCloseTo(next.mean[0], 3);
});

it("weighs REPS's points at the KL bound, and copes with ties and with too few", () => {
  const weights = repsWeights(rewards, 0.1);
  expect(weights.reduce((sum, weight) => sum + weight * Math.log(30 * weight), 0)).toBeCloseTo(0.1, 10);
  expect(weights.indexOf(Math.max(...weights))).toBe(rewards.indexOf(Math.max(...rewards)));
  expect([...repsWeights([1, 1], 0.1)]).toEqual([0.5, 0.5]);
  expect([...repsWeights([0, 1], 5)]).toEqual([0, 1]);
});

const search = async (env, options) =>
  orThrow(await train(papiSearch, env, { options: { warmupSteps: 100, ...options } })());

it("finds a linear policy in an environment's own units", async () => {
  const { policy, details } = await search(twoDoses(), { steps: 100, episodes: 15 });
  expect(loadPolicy(policy).act([22_000])).toEqual([22, 18].map((dose) => expect.closeTo(dose, 0)));
  expect(details.environmentSteps).toBe(1600);
});

it("refuses more weights than it can search, or than REPS can fit", async () => {
  const wide = { kind: "continuous", columns: Array.from({ length: 64 }, (_, at) => ({ name: `x${at}` })) };
  await expect(search({ ...twoDoses(), observation: wide })).rejects.toThrow("has 130 weights");
  await expect(search(naming(), { update: "reps", episodes: 12 })).rejects.toThrow("Set episodes above 12");
});
