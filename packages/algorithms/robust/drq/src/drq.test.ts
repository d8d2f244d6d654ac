import { createRng, defaultOptions, mdpBuilder, mdpEnv, orThrow, train } from "@ballast-rl/core";
import { garnet, windyCliff } from "@ballast-rl/environments";
import { solve } from "@ballast-rl/planning";
import { cressieRead, parseAmbiguity, worstCase } from "@ballast-rl/robust-sets";
import { loadPolicy } from "@ballast-rl/runtime";
import { describe, expect, it } from "vitest";
import { logOf, times } from "../../../../dynamics-tabular/test/logs.js";
import { CressieReadDual } from "./duals.js";
import { drq, drqOnLog, drqOnModel } from "./index.js";
import { QTable } from "./q-table.js";

const START = 8;
const cliff = windyCliff();
const trained = async (algorithm, problem, options, preset) =>
  orThrow(await train(algorithm, problem, { options, preset })());
const exact = (mdp, ambiguity, more) =>
  orThrow(solve(mdp, { discount: 0.9, ambiguity: orThrow(parseAmbiguity(ambiguity)), ...more }));
const inModel = (mdp, options) => trained(drqOnModel, { models: [mdp], discount: 0.9 }, options);
const farthest = (one, other) => Math.max(...one.map((value, state) => Math.abs(value - other[state])));

describe("the Cressie-Read backup", () => {
  it.each([
    [1.5, 0.506813, 0.2521],
    [2, 0.518975, 0.25],
    [3, 0.55814, 0.25],
    [4, 0.618971, 0.2549],
  ])("has its known values at order %d", (order, ofThree, ofCoin) => {
    expect(worstCase(cressieRead(0.5, order), [0, 1, 2], [0.2, 0.3, 0.5]).value).toBeCloseTo(ofThree, 5);
    expect(worstCase(cressieRead(0.125, order), [0, 1], [1, 1]).value).toBeCloseTo(ofCoin, 4);
  });

  it.each([
    ["0:2", 1.5376, "RRRDRRRDRRR"],
    ["0.1:2", 0.1996, "........R"],
    ["0.5:2", -0.6553, "........U"],
    ["1:2", -0.8163, "........U"],
    ["1.5:2", -0.8568, "........U"],
    ["1:3", -0.7604, ""],
    ["1:4", -0.6597, ""],
  ])("values the cliff's start at radius and order %s", (ball, value, moves) => {
    const { values, policy } = exact(cliff, `cressie-read:${ball}`);
    expect(Math.abs(values[START] - value)).toBeLessThan(1e-4);
    expect([..."URDL".repeat(16)].filter((_, pair) => policy[pair] > 0).join("")).toMatch(new RegExp(`^${moves}`));
  });

  it.each([0, 1])("is what η and the moments approach on a fair coin, with dualStep %d", (dualStep) => {
    const settings = { ...defaultOptions(drq.options), discount: 0, dualStep };
    const table = new QTable({ firsts: Uint32Array.of(0), widths: Uint32Array.of(1), pairs: 1 }, settings);
    const dual = new CressieReadDual(table, 0.125, 2, settings);
    const rng = createRng(0);
    for (let step = 0; step < 500_000; step++)
      table.set(0, 0, table.towards(0, dual.worstMean(0, table.outcome(rng.integer(2), -1))));
    expect(farthest([dual.thresholds[0], dual.upper[0], dual.lower[0]], [1.5, 1.25, 1])).toBeLessThan(0.05);
    expect(table.values[0]).toBeCloseTo(0.25, 2);
  });
});

describe("from one trajectory", () => {
  it.each([
    ["cressie-read:1:2", "paper", /up|left/],
    ["cressie-read:0.5:2", undefined, "up"],
    ["cressie-read:0:2", undefined, "right"],
  ])("reaches the exact value of %s, with preset %s", async (ambiguity, preset, move) => {
    const { details, policy } = await trained(drq, mdpEnv(cliff), { ambiguity, steps: 500_000 }, preset);
    expect(Math.abs(details.startValue - exact(cliff, ambiguity).values[START])).toBeLessThan(0.05);
    expect(loadPolicy(policy).act("r2c0")).toMatch(move);
  });

  it("is Q-learning at radius 0, whatever the set", async () => {
    const run = async (ambiguity) =>
      (await trained(drq, mdpEnv(cliff), { ambiguity, steps: 20_000, maxError: 1 })).details;
    const plain = await run("contamination:0");
    for (const ambiguity of ["kl:0", "cressie-read:0:3"]) expect(await run(ambiguity)).toEqual(plain);
  });

  it("keeps to a state's own actions, and values what lies past a time limit", async () => {
    const { mdp } = orThrow(
      mdpBuilder({ states: ["a", "b", "unmet"], actions: ["x", "y"] })
        .add({ from: "a", action: "y", to: "b", reward: -1e4 })
        .add({ from: "b", action: "x", to: "a", reward: -3e4 })
        .add({ from: "b", action: "y", to: "a", reward: -1e4 })
        .start("a")
        .build(),
    );
    const { details, policy } = await trained(drq, mdpEnv(mdp, { timeLimit: 3 }), { steps: 20_000 });
    expect(details).toMatchObject({ startValue: expect.closeTo(-1e5, -2), statesMet: 2 });
    expect(policy.rule.choices.slice(0, 2)).toEqual([[[1, 1]], [[1, 1]]]);
  });
});

describe("from a model's draws", () => {
  const model = garnet({ states: 4, actions: 2, successors: 3 });
  const awkward = { ...model, rewards: model.rewards.map((reward) => 1e4 * reward - 2e4) };

  it.each([
    ["timescales", "cressie-read:0.5:2"],
    ["timescales", "cressie-read:0.5:4"],
    ["timescales", "cressie-read:0.5:1.5"],
    ["timescales", "chi2:1"],
    ["timescales", "kl:0.3"],
    ["timescales", "contamination:0.4"],
    ["multilevel", "cressie-read:0.5:2"],
    ["multilevel", "cressie-read:0:2"],
    ["model-based", "cressie-read:0.5:2"],
    ["model-based", "contamination:0.4"],
  ])("%s reaches planning's values for %s, with large negative rewards", async (estimator, ambiguity) => {
    const steps = estimator === "multilevel" ? 500_000 : 200_000;
    const { plan } = await inModel(awkward, { estimator, ambiguity, steps });
    const { values } = exact(awkward, ambiguity, ambiguity.startsWith("cont") && { support: "all" });
    const error = farthest(plan.values, values);
    // A tenth of what the radius takes off, so that plain Q-learning cannot pass.
    expect(error).toBeLessThan(farthest(values, exact(awkward, "kl:0").values) / 10 + 100);
    expect(plan.errorBound).toBeGreaterThanOrEqual(error - 1e-3);
  });

  it.each(["cressie-read:2:2", "kl:1"])("%s changes nothing where no outcome is in doubt", async (ambiguity) => {
    const calm = windyCliff({ wind: 0 });
    const { plan } = await inModel(calm, { ambiguity, steps: 300_000 });
    expect(farthest(plan.values, exact(calm, "kl:0").values)).toBeLessThan(0.03);
  });

  it.each(["chi2:0.25", "contamination:0.5"])("counts what terminal states are worth, under %s", async (ambiguity) => {
    const { mdp } = orThrow(
      mdpBuilder()
        .add({ from: "s", action: "go", to: "won", probability: 0.5 })
        .add({ from: "s", action: "go", to: "lost", probability: 0.5 })
        .terminal("won", 20)
        .terminal("lost", 10)
        .build(),
    );
    const { plan } = await inModel(mdp, { ambiguity, steps: 50_000 });
    expect(plan.values[mdp.states.indexOf("s")]).toBeCloseTo(0.9 * 12.5, 0.5);
  });
});

it("prefers the steady action in a log, and never one that was not logged", async () => {
  const log = logOf([
    ...times(20, ["terminated", ["s", "steady", -6e3]]),
    ...times(10, ["terminated", ["s", "gamble", 0]]),
    ...times(10, ["terminated", ["s", "gamble", -1e4]]),
    ["terminated", ["other", "elsewhere", -1e4]],
  ]);
  const choice = async (ambiguity) =>
    loadPolicy((await trained(drqOnLog, log, { ambiguity, steps: 50_000 })).policy).act("s");
  expect([await choice("chi2:0"), await choice("chi2:0.25")]).toEqual(["gamble", "steady"]);
});

it.each([
  [drq, mdpEnv(cliff), { steps: 20 }, /did not converge in 20 steps/],
  [drq, mdpEnv(cliff), { steps: 3000, ambiguity: "chi2:0", maxError: 0.01 }, /in the second half they moved/],
  [drqOnModel, { models: [cliff], discount: 0.9 }, { steps: 300 }, /did not converge in 300 draws/],
  [drq, { ...mdpEnv(cliff), mdp: undefined }, { estimator: "multilevel" }, /repeat any step/],
  [drq, mdpEnv(cliff), { ambiguity: "cressie-read:1:1.001" }, /overflow/],
  [drq, mdpEnv(cliff), { ambiguity: "l1:0.1" }, /cannot be "l1:0.1"/],
])("gives an error and no policy: %#", async (algorithm, problem, options, message) => {
  expect((await train(algorithm, problem, { options })()).left.problem).toMatch(message);
});
