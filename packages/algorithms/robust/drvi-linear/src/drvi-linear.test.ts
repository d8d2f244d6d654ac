import { average, createRng, mdpEnv, orThrow, train } from "@ballast-rl/core";
import { countModel } from "@ballast-rl/dynamics-tabular";
import {
  americanPut,
  americanPutModel,
  garnet,
  randomPolicy,
  recordEpisodes,
  runEpisodes,
} from "@ballast-rl/environments";
import { solve } from "@ballast-rl/planning";
import { kl, worstCase } from "@ballast-rl/robust-sets";
import { loadPolicy } from "@ballast-rl/runtime";
import { describe, expect, it } from "vitest";
import { logOf, times } from "../../../../dynamics-tabular/test/logs.js";
import { columns, labelled, simulateLog } from "../../../../nn/test/logs.js";
import { anchorsOf } from "./anchors.js";
import { clockOf } from "./clock.js";
import { FeatureTable } from "./features.js";
import { drviLinear, fitLinear, hatFeatures } from "./index.js";
import { networkOf } from "./network.js";
import { blocksOf } from "./ridge.js";

const EXACT = { ridge: 1e-9, leastTemperature: 0.01 };
const fitted = (log, settings) => orThrow(fitLinear(log, settings));
const trained = async (log, options) => orThrow(await train(drviLinear, log, { options })());
const once = (action, rewards) => rewards.map((reward) => ["terminated", ["s", action, reward]]);
const record = (env, policy, episodes) => orThrow(recordEpisodes(env, policy, { episodes, rng: createRng(1) }));
const randomLog = (env, episodes) => record(env, randomPolicy(env, createRng(2)), episodes);
const startValue = (mdp, { values }) => values.reduce((sum, value, state) => sum + value * mdp.initial[state], 0);

// Two equal halves of one feature are the same model, but take the route of overlapping features.
describe.each([
  ["one feature", () => [1], 1],
  ["overlapping features", () => [0.5, 0.5], 0.5],
])("the dual, with %s", (_, features, ridge) => {
  const coin = logOf(once("a", [...times(5, 0), ...times(5, 1)]));

  it.each([
    [0, 0.5],
    [0.01, 0.429407],
    [0.1, 0.280205],
    [Math.LN2, 0],
    [5, 0],
  ])("values a fair coin at radius %d at %d", (radius, value) => {
    expect(fitted(coin, { features, radius, ridge: 1e-8, horizon: 1 }).startValue).toBeCloseTo(value, 5);
  });

  it("shifts the values, so that the ridge cannot make the dual diverge", () => {
    expect(fitted(coin, { features, radius: 0.05, ridge, horizon: 1 }).startValue).toBeCloseTo(0.299952, 5);
  });
});

it("finds the temperature 1.059947 for the coin at radius 0.1", () => {
  const [low, high] = worstCase(kl(0.1), [0, 1], [1, 1]).distribution;
  expect(1 / Math.log(low / high)).toBeCloseTo(1.059947, 5);
});

it("gives each end of the mixture bandit its own ball, where RPVI gives each action one", () => {
  // A normal distribution as whole numbers of rows on a grid, fine enough for four digits.
  const normal = (mean, deviation, rows) =>
    Array.from({ length: 25 }, (_, at) => (at - 14) / 2.5).flatMap((z) =>
      times(Math.round((rows * Math.exp((-z * z) / 2)) / 2.5 / Math.sqrt(2 * Math.PI)), mean + deviation * z),
    );
  const [first, second] = [normal(1, 1, 8000), normal(0, 0.5, 8000)];
  const settings = { ...EXACT, radius: 1, horizon: 1, features: (_, action) => [1 - action, action] };
  const log = logOf([...once(0, first), ...once(0.5, [...first, ...second]), ...once(1, second)]);
  const [left, middle, right] = fitted(log, settings).actionValues("s");
  for (const [value, exact] of [
    [left, -0.414214],
    [middle, -0.56066],
    [right, -Math.SQRT1_2],
  ]) {
    expect(value).toBeCloseTo(exact, 1.7);
  }
  const mixed = logOf(once(0.5, [...first, ...second]));
  const perAction = fitted(mixed, { ...settings, ridge: 1e-5, ball: "pair" }).startValue;
  expect(perAction).toBeCloseTo(-0.639423, 1.7);
  expect(fitted(log, { ...settings, ball: "pair" }).actionValues("s")[1]).toBeLessThan(middle - 0.02);
});

describe("with one-hot features", () => {
  const model = garnet({ states: 5, actions: 2, successors: 3 });
  const log = randomLog(mdpEnv(model, { timeLimit: 30 }), 60);

  it.each([
    [0.1, { horizon: 6, discount: 1 }, 1, 0],
    [0, { discount: 0.9 }, 1, 0],
    [0.1, { discount: 0.9 }, 1e4, -3e4],
  ])(
    "equals planning on the counts, at radius %d, %j and rewards × %d + %d",
    async (radius, criterion, scale, shift) => {
      const scaled = { ...log, rewards: log.rewards.map((reward) => scale * reward + shift) };
      const { mdp } = orThrow(countModel(scaled));
      const exact = orThrow(solve(mdp, { ...criterion, ambiguity: kl(radius) }));
      const { details, policy } = await trained(scaled, { ridge: 1e-200, radius, ...criterion });
      expect(details.startValue / startValue(mdp, exact)).toBeCloseTo(1, 4);
      for (const [state, [[action]]] of policy.rule.choices.entries()) expect(exact.policy[2 * state + action]).toBe(1);
      // Halved features overlap, and the rewards do not depend on the successor, so the paper's own form agrees.
      const features = (state, action) =>
        Array.from({ length: 20 }, (_, at) => (at >> 1 === 2 * state + action ? 0.5 : 0));
      const halves = fitted(scaled, {
        ...criterion,
        features,
        radius,
        ridge: 1e-6,

        leastTemperature: 0.01,
        pooled: true,
        robustRewards: false,
      });
      expect(halves.startValue / startValue(mdp, exact)).toBeCloseTo(1, 3);
    },
  );

  it("approaches the true model's robust value as the log grows", async () => {
    const exact = startValue(model, orThrow(solve(model, { discount: 0.9, ambiguity: kl(0.1) })));
    const large = randomLog(mdpEnv(model, { timeLimit: 30 }), 2000);
    expect((await trained(large, { radius: 0.1, discount: 0.9 })).details.startValue).toBeCloseTo(exact, 1.3);
  });

  it("reports values that have not converged as an error", async () => {
    const { left } = await train(drviLinear, log, { options: { maxRounds: 2 } })();
    expect(left).toMatchObject({ tag: "numerical", problem: expect.stringContaining("did not converge") });
  });
});

describe("the American put", () => {
  it.each([
    [0, 3.673275],
    [0.01, 2.253041],
    [0.05, 1.634897],
    [0.1, 1.457323],
  ])("has the exact robust value at radius %d", (radius, value) => {
    const mdp = americanPutModel();
    expect(startValue(mdp, orThrow(solve(mdp, { horizon: 20, ambiguity: kl(radius) })))).toBeCloseTo(value, 5);
  });

  const env = americanPut();

  it("is valued from a log that only holds, with the paper's features", () => {
    expect(worstCase(kl(0.01), [0, 1], [1, 1]).distribution[0]).toBeCloseTo(0.570593, 5);
    const hats = hatFeatures(80, 140, 61);
    const result = fitted(record(env, { observation: env.observation, action: env.action, act: () => "hold" }, 1000), {
      features: ([price]) => hats(price),
      knownValue: ([price], action) => (action === "exercise" ? Math.max(0, 100 - price) : undefined),
      horizon: 20,
      robustRewards: false,
    });
    expect(Math.abs(result.startValue - 2.253041)).toBeLessThan(0.35);
    expect(result.plainStartValue).toBeGreaterThan(2.8);
    expect([result.act([85, 19], 19), result.act([101, 0]), result.warnings]).toEqual(["exercise", "hold", []]);
  });

  it("is learned with default features and deployed with a rule for each day", async () => {
    const rng = createRng(3);
    const act = () => (rng.uniform() < 0.1 ? "exercise" : "hold");
    const log = record(env, { observation: env.observation, action: env.action, act }, 1000);
    const { policy, options } = await trained(log, { radius: 0 });
    expect(options).toMatchObject({ horizon: 20, discount: 1 });
    expect(average(orThrow(runEpisodes(env, loadPolicy(policy), { episodes: 500, rng })).returns)).toBeGreaterThan(3);
  });
});

describe("thin coverage", () => {
  it("is charged by the diagonal of the inverse, which is twice PEVI's charge for Λ = [[2, 1], [1, 2]]", () => {
    const log = logOf(once("a", [0, 0, 1, 1]));
    const value = (pessimism) =>
      fitted(log, { features: () => [0.5, 0.5], radius: 0, horizon: 1, pessimism }).startValue;
    expect((value(0) - value(0.1)) / 0.1).toBeCloseTo(0.816497, 5);
    const [{ inverse }] = blocksOf(
      [
        {
          active: [
            [0, 0.5],
            [1, 0.5],
          ],
          count: 4,
        },
      ],
      1,
    );
    expect(Math.sqrt(inverse.sum() / 4)).toBeCloseTo(0.408248, 5);
  });

  it("does not make an action that was never logged look good when rewards are negative", () => {
    const log = { ...logOf(once("a", [-2e4, -1e4, -1e4])), action: labelled("action", "a", "never") };
    const result = fitted(log, { features: (_, action) => (action === "a" ? [1, 0] : [0, 1]), horizon: 1 });
    expect([result.act("s"), result.actionValues("s")[1]]).toEqual(["a", -2e4]);
  });
});

describe("default features", () => {
  const observation = {
    kind: "continuous",
    columns: [...columns("level", "fixed", "left").columns, labelled("site", "x", "y")],
  };
  // The best action moves the level home to 5000; at site y the valves are swapped.
  const log = simulateLog({
    observation,
    action: labelled("valve", "down", "up"),
    episodes: 90,
    length: 12,
    start: (rng) => [5000 + 300 * rng.normal(), 7, 1.2, rng.integer(2)],
    act: (_, rng) => [rng.integer(2)],
    move([level, fixed, left, site], [valve]) {
      const next = level + (valve === site ? -60 : 60);
      return [[next, fixed, left - 0.1, site], -1e4 - 30 * Math.abs(next - 5000)];
    },
  });

  it("suit a log in awkward units, with a category and a constant", async () => {
    const { act } = loadPolicy((await trained(log, { discount: 0.8 })).policy);
    const choices = ["x", "y"].flatMap((site) => [4650, 5350].map((level) => act([level, 7, 0.6, site])));
    expect(choices).toEqual(["up", "down", "down", "up"]);
  });

  it.each([
    [1, 1],
    [13, 1],
    [13, 12],
  ])("are deployed exactly, with %d anchors and %d stages", (count, length) => {
    const rng = createRng(count);
    const anchors = anchorsOf(log, count, length > 1 ? clockOf(log) : undefined);
    const stages = Array.from({ length }, () => ({
      coefficients: Float64Array.from({ length: 2 * count }, () => 1e6 + rng.uniform()),
      unlogged: 1e6,
    }));
    const rule = networkOf(anchors, stages, 2);
    const { act } = loadPolicy(
      JSON.stringify({ format: "ballast-policy", formatVersion: 1, observation, action: log.action, rule }),
    );
    const table = new FeatureTable(anchors, 2);
    for (let trial = 0; trial < 300; trial++) {
      const [time, site] = [rng.integer(16) - 2, rng.integer(2)];
      const numbers = [5000 + 1000 * rng.normal(), 7, 1.2 - 0.1 * time];
      const state = table.stateOf(Float64Array.of(...numbers, site));
      const [down, up] = [0, 1].map((action) =>
        table.value(state, action, stages[Math.max(0, Math.min(time, length - 1))]),
      );
      expect(act([...numbers, "xy"[site]])).toBe(up > down ? "up" : "down");
    }
  });
});

it.each([
  [{ features: () => [1.5, -0.5] }, /have -0.5 at index 1/],
  [{ features: () => [0.5, 0.4] }, /sum to 0.9/],
  [{ features: () => [Number.NaN] }, /have NaN/],
  [{ features: (_, action) => (action === "a" ? [1] : [1, 0]) }, /number 2, and earlier ones 1/],
  [{ features: () => [1], horizon: 3 }, /no row to learn decision 2/],
  [{ features: () => [1], discount: 1 }, /needs a horizon/],
  [{ features: () => [1], radius: -1 }, /"radius"/],
])("explains bad settings: %#", (settings, message) => {
  expect(fitLinear(logOf([...once("a", [0]), ...once("b", [1])]), settings).left.problem).toMatch(message);
});
