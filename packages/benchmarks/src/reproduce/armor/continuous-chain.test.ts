import { armor } from "@ballast-rl/armor";
import { average, createRng } from "@ballast-rl/core";
import { chain } from "@ballast-rl/environments";
import { expect, it } from "vitest";
import { hasAddon } from "../../../../../tooling/config/addon.js";
import { logOf, returnsOf, scripted, trained } from "../runs.js";
import { steady } from "./continuous-chain.js";

it.runIf(hasAddon)("ARMOR comes back to a good reference after its actor has slid towards the log", async () => {
  const [env, seed] = [chain(), 101];
  const rng = createRng(seed).split("logging policy");
  const log = logOf(
    env,
    scripted(env, () => [-rng.uniform()]),
    200,
    seed,
  );
  const { policy } = await trained(armor, log, seed, { reference: steady(env, 0.8) });
  expect(average(returnsOf(env, policy, 50, seed))).toBeGreaterThan(16);
});
