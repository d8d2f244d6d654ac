import { average, createRng } from "@ballast-rl/core";
import { expect, it } from "vitest";
import { klTerms } from "./gaussian.js";
import { Covariance, fitGaussian, gaussianKl, logDensity, sampleGaussian } from "./index.js";

const tilted = [
  [2, 0.6, -0.3],
  [0.6, 1, 0.2],
  [-0.3, 0.2, 0.5],
];
const p = { mean: [1, -2, 0.5], covariance: Covariance.of(tilted) };
const q = { mean: [0.5, -1, 0], covariance: Covariance.diagonal([1.5, 1, 2]) };
const rng = createRng(0);
const draws = Array.from({ length: 20_000 }, () => sampleGaussian(p, rng));
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

it("splits the KL divergence into its three terms", () => {
  const line = (mean, deviation) => ({ mean: [mean], covariance: Covariance.diagonal([deviation]) });
  expect(Object.values(klTerms(line(1, 2), line(0, 1)))).toEqual(near([0.5, 1.5, -Math.log(2)], 12));
});

it("has draws, a density, an entropy and a divergence that agree", () => {
  expect(average(draws.map((x) => -logDensity(p, x)))).toBeCloseTo(p.covariance.entropy, 1);
  expect(average(draws.map((x) => logDensity(p, x) - logDensity(q, x)))).toBeCloseTo(gaussianKl(p, q), 1);
  expect(logDensity(q, q.mean)).toBeCloseTo(-1.5 * Math.log(2 * Math.PI) - Math.log(3), 12);
});

it("inverts the covariance", () => {
  expect(p.covariance.precision.mmul(tilted).to1DArray()).toEqual(near([1, 0, 0, 0, 1, 0, 0, 0, 1], 12));
});

it("recovers a Gaussian from its draws, and weighs points", () => {
  const ones = draws.map(() => 1);
  expect(gaussianKl(fitGaussian(draws, ones), p)).toBeLessThan(1e-3);
  const { mean, covariance } = fitGaussian([[0], [4]], [3, 1], 0.5);
  expect([mean[0], covariance.matrix.get(0, 0)]).toEqual(near([1, 3.5], 12));
});

it.each([0, -1, Number.NaN, Infinity])("refuses a variance of %d", (variance) => {
  expect(() => Covariance.of([[variance]])).toThrow("not positive definite");
});
