import { average, createRng, mdpBuilder, orThrow, settleOptions, train } from "@ballast-rl/core";
import { evaluatePolicy, modelOf, solve, uniformPolicy } from "@ballast-rl/planning";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, it } from "vitest";
import { betOf, chosenSteps, gamble, rankedRollout, tankLog, tinyRun } from "../../../../actor-critic/test/ranking.js";
import { tank } from "../../../../nn/test/logs.js";
import { randomEnsemble } from "../../../../planning/test/ensembles.js";
import { moral, moralTabular, tabularGame } from "./index.js";
import { opponentWeights } from "./opponent.js";
import { createPool } from "./pool.js";

const near = (values, digits) => Array.from(values, (value) => expect.closeTo(value, digits));
const usual = { weights: opponentWeights(moral.options.candidates.default, moral.options.rank.default) };

describe("the opponent", () => {
  it.each([
    [10, 2, -1.0014],
    [10, 1, -1.5388],
    [5, 2, -0.495],
  ])("among %d candidates at rank %d averages %d on normal scores", (candidates, rank, expected) => {
    const weights = opponentWeights(candidates, rank);
    expect(average(chosenSteps([[0, 1, 0, 0]], { weights }).nextObservations)).toBeCloseTo(expected, 1.5);
    const uniform = Array.from({ length: 50 }, (_, member) => [0, 0, (member + 0.5) / 50, 0]);
    expect(average(chosenSteps(uniform, { weights }).rewards)).toBeCloseTo(rank / (candidates + 1), 2);
  });

  it("finds a tenth of the members 26.39% of the time", () => {
    const members = Array.from({ length: 10 }, (_, member) => [Number(member > 0), 0, 0, 0]);
    expect(1 - average(chosenSteps(members, usual).nextObservations)).toBeCloseTo(0.2639, 1.7);
  });

  it("fears noise less, by the square root of its samples", () => {
    const { rewards } = chosenSteps([[0, 0, 0, 1]], { ...usual, samples: 9 });
    expect(average(rewards)).toBeCloseTo(-1.0014 / 3, 1.3);
  });
});

describe("the pool", () => {
  const log = { ...tankLog, observations: tankLog.observations.map(() => -1) };
  const stepsOf = (member, episodeLength, terminationModel) => {
    const rollOut = rankedRollout([member], usual, { moves: true, block: 2, terminationModel });
    const advance = createPool(log, rollOut, 2, episodeLength, { rng: createRng(0) });
    return Array.from({ length: 6 }, () => structuredClone(advance()));
  };
  const startsOf = (steps, row) => steps.map(({ observations }) => observations[row]);

  it("goes on from the chosen candidate itself", () => {
    const steps = stepsOf([0, 1, 0, 0], 100);
    for (let at = 1; at < 6; at++) expect(steps[at].observations).toEqual(steps[at - 1].nextObservations);
  });

  it("restarts on a logged state after an ending, or out of step at the length limit", () => {
    const endsAtTwo = (_, __, next) => tf.cast(tf.greater(tf.squeeze(next, [1]), 1.5), "float32");
    expect(startsOf(stepsOf([1, 0, 0, 0], 100, endsAtTwo), 0)).toEqual([-1, 0, 1, -1, 0, 1]);
    const limited = stepsOf([1, 0, 0, 0], 4);
    expect([0, 1].map((row) => startsOf(limited, row))).toEqual([
      [-1, 0, 1, 2, -1, 0],
      [-1, 0, -1, 0, 1, 2],
    ]);
    expect(limited.flatMap(({ terminals }) => [...terminals])).not.toContain(1);
  });
});

describe("moral on a log", () => {
  it.each([
    ["neither opponent nor penalty", "risky", { opponent: false, penalty: 0 }],
    ["the opponent alone", "safe", { penalty: 0 }],
    ["the penalty alone", "safe", { opponent: false, penalty: 2 }],
  ])("with %s bets %s", async (_, bet, options) => {
    expect(await betOf(moral, options)).toBe(bet);
  });

  it("steers a level home, and reports its opposed return in the log's units", async () => {
    const events = [];
    const { act, details } = await tinyRun(moral, tank(), { discount: 0.8 }, (event) => events.push(event));
    expect([act([4700])[0] > 22, act([5300])[0] < 18]).toEqual([true, true]);
    expect(details.opposedReturn).toBeGreaterThan(15 * (1e6 - 4000));
    expect(details.opposedReturn).toBeLessThan(15e6);
    expect(events.at(-1).metrics.logDisagreement).toBeLessThan(0);
  });

  it("returns the target actor", async () => {
    const frozen = async (steps) =>
      (await tinyRun(moral, tank(), { steps, modelSteps: 1, targetRate: 1e-9 })).act([5300]);
    expect(await frozen(50)).toEqual(near(await frozen(1), 4));
  });

  it("refuses a rank beyond its candidates, and has a valid preset", async () => {
    expect((await train(moral, gamble, { options: { candidates: 1 } })()).left.problem).toContain("rank 2 of 1");
    expect(settleOptions(moral, gamble, moral.presets.paper)).toMatchObject({ members: 100, rank: 2, penalty: 0.5 });
  });
});

describe("moral on finite models", () => {
  const models = randomEnsemble(createRng(0));
  const exact = { discount: 0.9, tolerance: 1e-10 };
  const policy = uniformPolicy(models[0]);
  const valuesOf = (settings) => {
    const { mdp, caution } = orThrow(tabularGame(models, { penalty: 0, ...settings }));
    return orThrow(solve(mdp, { ...caution, ...exact })).values;
  };
  const planOf = async (problem, options) =>
    orThrow(await train(moralTabular, { discount: 0.9, ...problem }, { options: { tolerance: 1e-10, ...options } })())
      .plan;

  it("contracts by the discount with fixed candidates", () => {
    const { mdp, caution } = orThrow(tabularGame(models, { candidates: [3, 0, 0, 2, 1] }));
    const backup = caution.backup(mdp, 0.9);
    const backUp = (values) => mdp.states.map((state) => backup.evaluate(state, values, policy));
    const distance = (a, b) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));
    const rng = createRng(1);
    for (let trial = 0; trial < 100; trial++) {
      const [a, b] = [0, 1].map(() => Float64Array.from(mdp.states, () => 5 * rng.normal()));
      expect(distance(backUp(a), backUp(b))).toBeLessThanOrEqual(0.9 * distance(a, b) + 1e-12);
    }
  });

  it.each([{ candidates: [3, 0, 2, 1] }, { candidates: 4 }, { candidates: 4, score: "model" }])(
    "rises with the rank for %j",
    (settings) => {
      const rows = [1, 2, 3, 4].map((rank) => valuesOf({ ...settings, rank }));
      for (const at of [1, 2, 3]) expect(rows[at].every((value, state) => value > rows[at - 1][state])).toBe(true);
    },
  );

  it.each(["successor", "model"])("is ordinary evaluation with one candidate, scored by %s", async (score) => {
    const { values } = await planOf({ models, policy }, { candidates: 1, rank: 1, penalty: 0, score });
    expect([...values]).toEqual(near(orThrow(evaluatePolicy(modelOf({ models }), policy, exact)).values, 8));
  });

  it.each(["successor", "model"])("loses penalty · d / (1 - γ) to a constant d, scored by %s", (score) => {
    const lowered = valuesOf({ score, penalty: 0.5, uncertainties: Array(10).fill(3) });
    expect([...lowered]).toEqual(
      near(
        valuesOf({ score }).map((value) => value - 15),
        8,
      ),
    );
  });

  it("fears one model's noise only when it ranks successors, and measures d from the widest model", async () => {
    const coin = (chance) =>
      orThrow(
        mdpBuilder({ states: [0, 1, 2] })
          .add({ from: 0, action: 0, to: 1, probability: chance, reward: 0 })
          .add({ from: 0, action: 0, to: 2, probability: 1 - chance, reward: 1 })
          .build(),
      ).mdp;
    const start = async (coins, options) => (await planOf({ models: coins.map(coin) }, options)).values[0];
    expect(await start([0.1], { penalty: 0 })).toBeCloseTo(0.9 ** 10 + 0.9 ** 9, 8);
    expect(await start([0.1], { penalty: 0, score: "model" })).toBeCloseTo(0.9, 8);
    expect(await start([0.1, 0.5], { penalty: 1, candidates: 1, rank: 1 })).toBeCloseTo(0.7 - Math.sqrt(0.75), 8);
  });

  it.each([
    [{ candidates: [0, 9] }, "no model 9"],
    [{ uncertainties: [1] }, "1 uncertainties for 10"],
    [{ rank: 1.5 }, "rank 1.5"],
  ])("refuses %j", (settings, problem) => {
    expect(tabularGame(models, settings).left.problem).toContain(problem);
  });
});
