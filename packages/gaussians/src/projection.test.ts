import { createRng } from "@ballast-rl/core";
import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import {
  Covariance,
  covarianceOf,
  freeForm,
  gaussianKl,
  projectGaussian,
  regionAround,
  regionOnStates,
} from "./index.js";

const normals = (rng, rows, columns, scale) => Matrix.rand(rows, columns, { random: () => scale * rng.normal() });

/** A region on six states whose base uses `used` of the KL bound, and parameters `reach` away from that base. */
function problem({ seed, size, reach, used, slack, ...settings }) {
  const rng = createRng(seed);
  const [features, base] = [normals(rng, 6, 3, 1), normals(rng, size, 3, 1)];
  const old = covarianceOf(normals(rng, size, size, 0.4));
  const bounds = { kl: 0.1, entropy: old.entropy - slack, ...settings };
  const regionAt = (gaps) => {
    const oldMeans = features.mmul(base.transpose()).add(gaps);
    return { oldMeans, ...regionOnStates({ features, oldMeans, old, base }, bounds) };
  };
  const gaps = normals(rng, 6, size, 1);
  const region = regionAt(gaps.mul(Math.sqrt((used * 0.1) / regionAt(gaps).baseShift)));
  const free = freeForm({ weights: base, covariance: old });
  free.weights.add(normals(rng, size, 3, reach * rng.uniform()));
  free.spread.add(normals(rng, size, size, reach * rng.uniform()));
  // State by state, without the region's moments.
  const klOf = ({ weights, covariance }) => {
    const means = features.mmul(weights.transpose()).to2DArray();
    const klAt = (mean, row) =>
      gaussianKl({ mean, covariance }, { mean: region.oldMeans.getRow(row), covariance: old });
    return means.reduce((sum, mean, row) => sum + klAt(mean, row), 0) / 6;
  };
  return { rng, region, free, klOf };
}

const cases = fc.record({
  seed: fc.nat(),
  size: fc.integer({ min: 1, max: 4 }),
  reach: fc.constantFrom(0.02, 0.2, 1),
  used: fc.constantFrom(0, 0.3, 0.99),
  slack: fc.constantFrom(0, 0.05, 5),
});
const always = (check) => fc.assert(fc.property(cases, check), { numRuns: 200 });
const gap = (p, q) =>
  Matrix.sub(p.weights, q.weights).norm() + Matrix.sub(p.covariance.matrix, q.covariance.matrix).norm();

describe("the projection", () => {
  it("meets both bounds, and the KL bound exactly if it moves the mean", () =>
    always((given) => {
      const { region, free, klOf } = problem(given);
      const projected = projectGaussian(free, region);
      expect(klOf(projected)).toBeLessThan(0.1 + 1e-10);
      expect(projected.covariance.entropy).toBeGreaterThan(region.entropy - 1e-12);
      for (const share of [projected.meanShare, projected.covarianceShare]) expect(share >= 0 && share <= 1).toBe(true);
      if (projected.meanShare < 1) expect(Math.abs(klOf(projected) - 0.1)).toBeLessThan(1e-12);
    }));

  it("leaves alone what is within the bounds, such as its own result", () =>
    always((given) => {
      const { region, free, klOf } = problem(given);
      const once = projectGaussian(free, region);
      expect(gap(projectGaussian(freeForm(once), region), once)).toBeLessThan(1e-10);
      const input = { weights: free.weights, covariance: covarianceOf(free.spread) };
      if (klOf(input) <= 0.1 && input.covariance.entropy >= region.entropy)
        expect(gap(once, input)).toBeLessThan(1e-12);
    }));

  it("gives exactly the entropy when asked to", () =>
    always((given) => {
      const { region, free } = problem({ ...given, kl: Infinity, isEntropyExact: true });
      expect(projectGaussian(free, region).covariance.entropy).toBeCloseTo(region.entropy, 11);
    }));

  it("can meet the KL bound by the mean alone", () =>
    always((given) => {
      const { region, free, klOf } = problem({ ...given, used: 0.3, slack: 5, isCovarianceHeld: true });
      const covariance = new Covariance(Matrix.mul(region.old.factor, 0.95));
      const projected = projectGaussian(freeForm({ weights: free.weights, covariance }), region);
      expect(projected.covariance.entropy).toBeCloseTo(covariance.entropy, 12);
      expect(klOf(projected)).toBeLessThan(0.1 + 1e-10);
    }));

  it("does no worse than a base that is itself out of bounds", () =>
    always((given) => {
      const { region, free, klOf } = problem({ ...given, used: 1.5 });
      expect(klOf(projectGaussian(free, region))).toBeLessThan(0.15 + 1e-10);
      expect(klOf(projectGaussian({ ...free, weights: region.base }, region))).toBeCloseTo(0.15, 10);
    }));
});

it.each([
  [1, { covarianceShare: 0.07652, mean: 0.420828, variance: 1.229559, kl: 0.1 }],
  [0, { covarianceShare: 0.123938, mean: 0, variance: 1.371815, kl: 0.02784 }],
])("projects N(%d, 4) near N(0, 1) as Algorithm 1 does, with or without states", (given, expected) => {
  const old = { mean: [0], covariance: Covariance.diagonal([1]) };
  const bounds = { kl: 0.1, entropy: -Infinity };
  const state = { features: new Matrix([[2]]), oldMeans: new Matrix([[0]]), base: new Matrix([[0]]) };
  for (const [region, feature] of [
    [regionAround(old, bounds), 1],
    [regionOnStates({ ...state, old: old.covariance }, bounds), 2],
  ]) {
    const free = freeForm({ weights: new Matrix([[given / feature]]), covariance: Covariance.diagonal([2]) });
    const { weights, covariance, covarianceShare } = projectGaussian(free, region);
    const mean = feature * weights.get(0, 0);
    const kl = gaussianKl({ mean: [mean], covariance }, old);
    for (const [name, value] of Object.entries({ covarianceShare, mean, variance: covariance.matrix.get(0, 0), kl }))
      expect(value).toBeCloseTo(expected[name], 5);
  }
});

it("has the gradient that finite differences give, in every branch, and needs that of its shares", () => {
  const branches = new Set();
  let detachedError = 0;
  for (let seed = 0; seed < 120; seed++) {
    const [reach, used, slack] = [[0.05, 0.3, 1][seed % 3], [0, 0.4, 0.4, 1.2][seed % 4], seed % 5 < 2 ? 0.01 : 5];
    const { rng, region, free } = problem({ seed, size: 3, reach, used, slack });
    if (seed % 7 === 0) free.weights.sub(region.base).div(100).add(region.base);
    const slopes = { weights: normals(rng, 3, 3, 1), covariance: normals(rng, 3, 3, 1).gram() };
    const objective = () => {
      const { weights, covariance } = projectGaussian(free, region);
      return weights.dot(slopes.weights) + covariance.matrix.dot(slopes.covariance);
    };
    const { pullBack, meanShare, covarianceShare } = projectGaussian(free, region);
    if (used < 1)
      branches.add([covarianceOf(free.spread).entropy < region.entropy, covarianceShare < 1, meanShare < 1].join());
    const gradient = pullBack(slopes);
    for (const part of ["weights", "spread"]) {
      free[part].apply((row, column) => {
        const value = free[part].get(row, column);
        const [up, down] = [1e-6, -1e-6, 0].map((by) => free[part].set(row, column, value + by) && objective());
        const slope = (up - down) / 2e-6;
        expect(gradient[part].get(row, column)).toBeCloseTo(slope, 4);
        if (part === "weights")
          detachedError = Math.max(detachedError, Math.abs(meanShare * slopes.weights.get(row, column) - slope));
      });
    }
  }
  // With and without the entropy bound: within the KL bound, mixed, and mixed with the mean pulled back.
  expect([...branches]).toHaveLength(6);
  expect(detachedError).toBeGreaterThan(0.1);
});
