import { rampAt, rampOption } from "@ballast-rl/actor-critic";
import { average, createRng, orThrow, train } from "@ballast-rl/core";
import { cartpole, pendulum, randomPolicy, recordEpisodes, runEpisodes } from "@ballast-rl/environments";
import { loadPolicy } from "@ballast-rl/runtime";
import { expect, it } from "vitest";
import { TINY, trainOnline } from "../../../../actor-critic/test/online.js";
import { dynamicsEnv } from "../../../../dynamics/src/index.js";
import { mbpo } from "./index.js";

it("moves a ramp from its first value to its last, and refuses one that is not", () => {
  const { parse } = rampOption(1, "", 1, 100);
  expect([0, 20, 60, 99, 100, 500].map((steps) => rampAt(parse("1,15,20,100"), steps))).toEqual([1, 1, 8, 14, 15, 15]);
  expect(["5", "0", "1,2", "1,2,9,9", "1,200,0,9"].map(parse)).toEqual([5, undefined, undefined, undefined, undefined]);
});

it("learns from imagined steps alone, with a budget that real ones could not teach from", async () => {
  const env = cartpole();
  const options = { ...TINY, budget: 400, warmupSteps: 300, updatesPerStep: 30, refitEvery: 50, realShare: 0 };
  const sizes = { hidden: [32, 32], modelHidden: [32, 32], modelSteps: 100, batchSize: 64, rolloutStarts: 2000 };
  const { policy, details } = await trainOnline(mbpo, { ...options, ...sizes, horizon: "1,5,300,350" }, env);
  const { returns } = orThrow(runEpisodes(env, loadPolicy(policy), { episodes: 10, rng: createRng(1) }));
  expect([details.environmentSteps, details.currentErrors.map(([steps]) => steps)]).toEqual([400, [350, 400]]);
  expect(average(returns)).toBeGreaterThan(60);
});

it("saves a model that can be stepped for as long as a real episode", async () => {
  const { dynamics } = await trainOnline(mbpo, { ...TINY, warmupSteps: 20, steps: 60 }, pendulum({ timeLimit: 50 }));
  const env = orThrow(await dynamicsEnv(dynamics)());
  const rng = createRng(0);
  expect(orThrow(runEpisodes(env, randomPolicy(env, rng), { episodes: 1, rng })).lengths).toEqual([50]);
});

it("starts from a log whose columns are in another order, and refuses one of another system", async () => {
  const rng = createRng(0);
  const logOf = (env) => orThrow(recordEpisodes(env, randomPolicy(env, rng), { steps: 100, rng }));
  const log = logOf(pendulum());
  const reversed = (values) => values.map((_, at) => values[at + 2 - 2 * (at % 3)]);
  const observation = { kind: "continuous", columns: log.observation.columns.toReversed() };
  const other = {
    ...log,
    observation,
    observations: reversed(log.observations),
    nextObservations: reversed(log.nextObservations),
  };
  const [plain, reordered] = [
    await trainOnline(mbpo, TINY, pendulum(), { log }),
    await trainOnline(mbpo, TINY, pendulum(), { log: other }),
  ];
  expect([reordered.policy, reordered.details.environmentSteps]).toEqual([plain.policy, 50]);
  const { left } = await train(mbpo, pendulum(), { options: TINY, start: { log: logOf(cartpole()) } })();
  expect(left.problem).toMatch(/The log's observation is 4 columns/);
});
