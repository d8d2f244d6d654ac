import { average, createRng, orThrow } from "@ballast-rl/core";
import { describe, expect, it } from "vitest";
import { hivTreatment, randomPolicy, runEpisodes } from "./index.js";

/** 20 untreated days by Euler's method, with steps far below any stiffness. */
function slowly(logs) {
  let [t1, t2, i1, i2, v, e] = logs.map((log) => 10 ** log);
  const h = 2e-5;
  for (let step = 0; step < 20 / h; step++) {
    const [x, y, i] = [8e-7 * v * t1, 1e-4 * v * t2, i1 + i2];
    t1 += h * (1e4 - 0.01 * t1 - x);
    t2 += h * (31.98 - 0.01 * t2 - y);
    i1 += h * (x - (0.7 + 1e-5 * e) * i1);
    i2 += h * (y - (0.7 + 1e-5 * e) * i2);
    v += h * (70 * i - 13 * v - x - y);
    e += h * (1 + (0.3 * e * i) / (i + 100) - (0.25 * e * i) / (i + 500) - 0.1 * e);
  }
  return [t1, t2, i1, i2, v, e].map(Math.log10);
}

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe("hivTreatment", () => {
  it("takes a known step at efficacies of 0.7 and 0.3", () => {
    const env = hivTreatment({ noise: 0 });
    env.reset(createRng(0));
    const { observation, reward } = env.step([1, 0.3 / 0.35 - 1]);
    expect(observation).toEqual(near([5.4941, 2.6448, 0.2528, -0.1553, 0.9783, 1.404], 3.7));
    expect(reward).toBeCloseTo((25_351 - 1 - 9800 - 180) / 1e6 - 1, 4);
  });

  it("stays accurate through a rebound of the virus", () => {
    const [env, healthy] = [hivTreatment(), [6, 3.5, -2, -2, -1, 1]];
    env.setState(healthy);
    expect(env.step([-1, -1]).observation).toEqual(near(slowly(healthy), 3));
  });

  it("pays random doses about -47 over 50 steps", () => {
    const env = hivTreatment();
    const run = orThrow(runEpisodes(env, randomPolicy(env, createRng(0)), { episodes: 12, rng: createRng(1) }));
    expect(new Set(run.lengths)).toEqual(new Set([50]));
    expect(Math.abs(average(run.returns) + 47)).toBeLessThan(2);
  });

  it("varies the drugs' efficacy with the seed", () => {
    const env = hivTreatment();
    const virus = (seed) => env.reset(createRng(seed)) && env.step([0, -0.5]).observation[4];
    expect(new Set([0, 0, 1].map(virus)).size).toBe(2);
  });

  it("refuses counts in place of their logarithms, and a negative noise", () => {
    expect(() => hivTreatment().setState([163_573, 5, 11_945, 46, 63_919, 24])).toThrow(/logarithms/);
    expect(() => hivTreatment({ noise: -1 })).toThrow(/at least 0/);
  });
});
