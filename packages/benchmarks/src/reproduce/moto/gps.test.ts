import { createRng } from "@ballast-rl/core";
import { linearQuadratic } from "@ballast-rl/environments";
import { expect, it } from "vitest";
import { optimiseTrajectory } from "./gps.js";

it("finds the Riccati gains of a linear system", () => {
  const env = linearQuadratic({ states: 2, actions: 2, timeLimit: 4 });
  const settings = { steps: 15, rollouts: 20, klBound: 0.5, initialNoise: 0.1 };
  const { controllers } = optimiseTrajectory(env, settings, createRng(0));
  const best = env.bestGains()[0].flat();
  expect(controllers[0].gain.to1DArray()).toEqual(best.map((own) => expect.closeTo(own / 10, 3)));
});
