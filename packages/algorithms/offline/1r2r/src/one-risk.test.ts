import { average, createRng, mdpBuilder, orThrow, settleOptions, train } from "@ballast-rl/core";
import { actionValuesOf, modelOf } from "@ballast-rl/planning";
import { cvar, distortion, riskValue, wang } from "@ballast-rl/risk";
import { describe, expect, it } from "vitest";
import { betOf, chosenSteps, gamble, tinyRun } from "../../../../actor-critic/test/ranking.js";
import { tank } from "../../../../nn/test/logs.js";
import { randomEnsemble } from "../../../../planning/test/ensembles.js";
import { oneRisk, oneRiskTabular, sampledRisk } from "./index.js";
import { rankWeights } from "./rank-weights.js";

const near = (values, digits) => Array.from(values, (value) => expect.closeTo(value, digits));

describe("the choice of successor", () => {
  it("weighs ranks by the distortion", () => {
    expect(rankWeights(cvar(0.25), 10)).toEqual(near([0.4, 0.4, 0.2, 0, 0, 0, 0, 0, 0, 0], 12));
    const weights = rankWeights(wang(0.5), 10);
    expect([weights[0], weights[9]]).toEqual(near([0.2172, 0.0374], 4));
    expect(weights.reduce((sum, weight, rank) => sum + weight * (rank + 1), 0)).toBeCloseTo(4.14302, 5);
    for (const neutral of [cvar(1), wang(0)]) expect(rankWeights(neutral, 10)).toEqual(near(Array(10).fill(0.1), 12));
  });

  it.each([
    ["cvar:0.5", 10, -0.739, cvar(0.5)],
    ["wang:0.5", 10, -0.428, wang(0.5)],
    ["cvar:0.5", 100, -0.798, cvar(0.5)],
    ["wang:0.5", 100, -0.5, wang(0.5)],
    ["cvar:1", 10, 0, cvar(1)],
  ])("by %s among %d standard normal rewards averages %d", (_, candidates, expected, risk) => {
    const { rewards } = chosenSteps([[0, 0, 0, 1]], { weights: rankWeights(risk, candidates) });
    expect(Math.abs(average(rewards) - expected)).toBeLessThan(0.025);
  });

  it("is what sampledRisk describes, diluted by logged rows", () => {
    const rng = createRng(0);
    const normals = Array.from({ length: 50_000 }, () => rng.normal());
    const values = [0, 0.5].map((realShare) => riskValue(sampledRisk(cvar(0.5), 10, realShare), normals));
    expect(values).toEqual(near([-0.739, -0.739 / 2], 1.5));
  });
});

describe("1r2r on a log", () => {
  const rollouts = { rolloutStarts: 1000, rolloutEvery: 100 };

  it("gives up a gamble that the mean takes", async () => {
    const bets = [];
    for (const risk of ["mean", "cvar:0.2", distortion((share) => share ** 0.2)])
      bets.push(await betOf(oneRisk, { ...rollouts, risk }));
    expect(bets).toEqual(["risky", "safe", "safe"]);
  });

  it("steers a level home, and warns of a level that its candidates cannot resolve", async () => {
    const { act, warnings } = await tinyRun(oneRisk, tank(), { ...rollouts, discount: 0.8, risk: "cvar:0.05" });
    expect([act([4700])[0] > 22, act([5300])[0] < 18]).toEqual([true, true]);
    expect(warnings.join()).toContain("--set candidates");
  });

  it.each(["evar:0.1", "entropic:1", "cvar:2", "", 0.5, null, {}])("refuses the risk %j", (risk) => {
    expect(() => settleOptions(oneRisk, gamble, { risk })).toThrow(/must be a distortion/);
  });

  it("has valid presets, with the published settings of each task", () => {
    for (const preset of Object.values(oneRisk.presets)) settleOptions(oneRisk, gamble, preset);
    expect(oneRisk.presets["paper:hopper-medium-replay-wang"]).toMatchObject({ horizon: 1, risk: "wang:0.75" });
  });
});

describe("1r2r on finite models", () => {
  const valuesOf = async (problem, risk) =>
    orThrow(await train(oneRiskTabular, { discount: 0.9, ...problem }, { options: { risk, tolerance: 1e-10 } })()).plan
      .values;
  const models = randomEnsemble(createRng(0));

  /** The least mean of `[probability, value]` outcomes with densities up to 1 / level, by the dual programme. */
  const envelopeMinimum = (outcomes, level) =>
    Math.max(
      ...outcomes.map(([, cut]) => cut - outcomes.reduce((sum, [p, x]) => sum + (p * Math.max(0, cut - x)) / level, 0)),
    );

  it.each([0.15, 0.6, 1])("is a fixed point of the minimum over the envelope of cvar:%d", async (level) => {
    const values = await valuesOf({ models }, cvar(level));
    const outcomes = (pair) =>
      models.flatMap(({ pairOffsets, probabilities, rewards, successors }) =>
        [...successors.keys()]
          .slice(pairOffsets[pair], pairOffsets[pair + 1])
          .map((t) => [probabilities[t] / models.length, rewards[t] + 0.9 * values[successors[t]]]),
      );
    const backedUp = values.map((_, state) =>
      Math.max(...[0, 1].map((action) => envelopeMinimum(outcomes(2 * state + action), level))),
    );
    expect([...values]).toEqual(near(backedUp, 8));
  });

  it("never rises as the level falls", async () => {
    const rows = await Promise.all([1, 0.8, 0.5, 0.2].map((level) => valuesOf({ models }, cvar(level))));
    for (const at of [1, 2, 3]) expect(rows[at].every((value, state) => value < rows[at - 1][state])).toBe(true);
  });

  it.each([cvar(0.3), wang(0.75)])("contracts by the discount under $kind", (risk) => {
    const rng = createRng(1);
    const backUp = orThrow(actionValuesOf(modelOf({ models }), { risk, discount: 0.9 }));
    const distance = (a, b) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));
    for (let trial = 0; trial < 100; trial++) {
      const [a, b] = [0, 1].map(() => Float64Array.from(models[0].states, () => 5 * rng.normal()));
      expect(distance(backUp(a), backUp(b))).toBeLessThanOrEqual(0.9 * distance(a, b) + 1e-12);
    }
  });

  it("fears disagreement between models that are each certain, and values a given policy", async () => {
    const modelWhere = (to, reward) =>
      orThrow(
        mdpBuilder({ states: ["start", "won", "lost"] })
          .add({ from: "start", action: "stay", to: "lost", reward: 1 })
          .add({ from: "start", action: "try", to, reward })
          .build(),
      ).mdp;
    const two = { models: [modelWhere("won", 4), modelWhere("lost", 0)] };
    const values = await Promise.all([
      valuesOf(two, "mean"),
      valuesOf(two, "cvar:0.5"),
      valuesOf({ ...two, policy: Float64Array.of(0, 1) }, "cvar:0.5"),
    ]);
    expect(values.map(([start]) => start)).toEqual(near([2, 1, 0], 8));
  });
});
