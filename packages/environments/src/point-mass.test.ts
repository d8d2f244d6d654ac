import { average, createRng } from "@ballast-rl/core";
import { expect, it } from "vitest";
import { pointMass } from "./index.js";

function steadySpeed(push, settings) {
  const env = pointMass(settings);
  env.reset(createRng(0));
  return average(Array.from({ length: 500 }, () => env.step([push, 0]).observation[2]).slice(20));
}

it("moves as fast as it is pushed, until it skids", () => {
  const speeds = [steadySpeed(0.5), steadySpeed(-0.6), steadySpeed(3, { grip: 1 })];
  expect(speeds).toEqual([0.5, -0.1, 1].map((speed) => expect.closeTo(speed, 1.7)));
});

it("charges the distance that is left, and refuses a grip out of range", () => {
  const env = pointMass();
  env.setState([3, -4, 0, 0]);
  expect(env.step([0, 0]).reward).toBeCloseTo(-5, 1);
  expect(() => pointMass({ grip: 0 })).toThrow(/grip cannot be 0/);
});
