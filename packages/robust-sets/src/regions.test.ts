import { createRng } from "@ballast-rl/core";
import { describe, expect, it } from "vitest";
import { chiSquare, chiSquareQuantile, ellipsoidRegion, l1Region, l2, projectOntoSimplex, worstCase } from "./index.js";

const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const offsets = Uint32Array.of(0, 4, 5, 8);
const centre = Float64Array.of(0.5, 0.3, 0.2, 0, 1, 0.1, 0.1, 0.8);
const weights = Float64Array.of(1, 20, 3, 0, 5, 600, 7, 0);

describe.each([
  ["l1", (radius) => l1Region({ offsets, centre }, radius), (q) => sum(q.map((p, i) => Math.abs(p - centre[i])))],
  [
    "an ellipsoid",
    (radius) => ellipsoidRegion({ offsets, centre }, radius, weights),
    (q) => sum(q.map((p, i) => weights[i] * (p - centre[i]) ** 2)),
  ],
])("%s", (_, regionOf, distance) => {
  it.each([0, 1e-6, 0.3, 2, 1e9])("of radius %d projects to a member from which no other lies nearer", (radius) => {
    const region = regionOf(radius);
    const rng = createRng(0);
    for (let trial = 0; trial < 60; trial++) {
      const size = [0.01, 1, 100][trial % 3];
      const point = centre.map((p) => p + size * (trial % 2 ? rng.normal() : rng.integer(3)));
      const [nearest, furthest] = [centre.slice(), centre.slice()];
      region.project(point, [0, 1, 2], nearest);
      const inward = nearest.map((p, i) => p - point[i]);
      region.lowest(inward, [0, 1, 2], furthest);
      for (const member of [nearest, furthest]) {
        expect(distance(member)).toBeLessThanOrEqual(radius * (1 + 1e-6) + 1e-12);
        expect(Math.min(...member)).toBeGreaterThanOrEqual(0);
        expect([sum(member.subarray(0, 4)), member[4], sum(member)]).toEqual(
          [1, 1, 3].map((n) => expect.closeTo(n, 9)),
        );
      }
      expect(dot(inward, furthest)).toBeCloseTo(dot(inward, nearest), 6);
    }
  });
});

it.each([0.01, 0.3, 50])("one row's lowest member at radius %d is the worst case of l2 or chi-square", (radius) => {
  const around = { offsets: Uint32Array.of(0, 4), centre: Float64Array.of(0.4, 0.3, 0.1, 0.2) };
  const values = Float64Array.of(1e4, 2e4, 5e4, 4e4);
  const inverses = around.centre.map((p) => 1 / p);
  for (const [set, region] of [
    [l2(radius), ellipsoidRegion(around, radius ** 2)],
    [chiSquare(radius), ellipsoidRegion(around, radius, inverses)],
  ]) {
    const lowest = new Float64Array(4);
    region.lowest(values, [0], lowest);
    expect(dot(values, lowest)).toBeCloseTo(worstCase(set, values, around.centre).value, 6);
  }
});

it("projects onto the simplex", () => {
  expect([...projectOntoSimplex(Float64Array.of(1e4 + 0.5, 1e4, -3))]).toEqual([0.75, 0.25, 0]);
});

it("has the tabulated chi-square quantiles", () => {
  expect(chiSquareQuantile(0.95, 1)).toBeCloseTo(3.841459, 6);
  expect(chiSquareQuantile(0.9, 2)).toBeCloseTo(-2 * Math.log(0.1), 10);
  expect(chiSquareQuantile(0.99, 25)).toBeCloseTo(44.3141, 4);
  expect(chiSquareQuantile(0.5, 100_000)).toBeCloseTo(100_000 - 2 / 3, 2);
});
