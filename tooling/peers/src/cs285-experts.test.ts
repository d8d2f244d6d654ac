import { join } from "node:path";
import { orThrow } from "@ballast-rl/core";
import { mujocoTask } from "@ballast-rl/environments-mujoco";
import { describe, expect, it } from "vitest";
import { expertReturns } from "./cs285-experts.js";

describe.runIf(process.env.BALLAST_DATA)("the CS285 experts", () => {
  // Ranges of ten episodes on Gymnasium's own v5 models.
  it.each([
    ["Hopper", 3717, 3729],
    ["HalfCheetah", 4010, 4235],
    ["Walker2d", 4970, 5255],
  ])("earn on %s what they earn on Gymnasium's model", async (name, low, high) => {
    const env = orThrow(await mujocoTask(name.toLowerCase())());
    // The walker falls now and then, on Gymnasium's model too, and one fall decides a mean of a few episodes.
    const median = expertReturns(join(process.env.BALLAST_DATA, "cs285"), name, env, 9)[4];
    expect(median).toBeGreaterThan(low);
    expect(median).toBeLessThan(high);
  });
});
