import { columnMoments, createRng, mdpBuilder, mdpEnv, orThrow, train } from "@ballast-rl/core";
import { garnet, machineReplacement, randomPolicy, recordEpisodes } from "@ballast-rl/environments";
import { actionValuesOf, evaluatePolicy, solve } from "@ballast-rl/planning";
import { contamination, l1, l2, linf, parseAmbiguity } from "@ballast-rl/robust-sets";
import { describe, expect, it } from "vitest";
import { greedyOf } from "./halpern.js";
import { rhi, rhiInEnv, rhiInModel, rhiSteps } from "./index.js";
import { linearBackup } from "./linear-backup.js";
import { binomial } from "./multinomial.js";

function modelOf(rows) {
  const builder = mdpBuilder();
  for (const [from, action, to, reward, probability] of rows) builder.add({ from, action, to, reward, probability });
  return orThrow(builder.build()).mdp;
}

function stepsOf(mdp, ambiguity, way, count = Infinity) {
  const steps = [];
  for (const step of orThrow(rhiSteps(mdp, { ambiguity, support: "all" }, way))) if (steps.push(step) >= count) break;
  return steps;
}

const width = ({ certificate }) => certificate.high - certificate.low;
const run = (mdp, options) => train(rhiInModel, { models: [mdp], average: true }, { options })();
const gainOf = (mdp, caution, policy) => {
  const settings = { average: true, tolerance: 1e-9, ...caution };
  return orThrow(policy ? evaluatePolicy(mdp, policy, settings) : solve(mdp, settings)).values[0];
};
const sampling = (steps, accuracy, seed = 0) => ({ steps, accuracy, failure: 0.1, rng: createRng(seed) });

const CYCLE = modelOf([
  [0, "go", 1, 1],
  [1, "go", 0, 0],
]);
const DETOUR = modelOf([
  [0, "stay", 0, 0.5],
  [0, "go", 1, 0],
  [1, "stay", 1, 1],
  [1, "go", 0, 0],
]);
const MIXING = garnet({ states: 5, actions: 3, evenShare: 0.5 });
const SETS = [contamination(0.2), l1(0.2), l2(0.1), linf(0.1)];

it.each([
  [contamination(0.1), 1.8],
  [l1(0.1), 1.75],
  [l2(0.1), 1.625834],
  [linf(0.1), 1.4],
])("the linear form of %o has its known value, which is the set's true worst case", (ambiguity, expected) => {
  const mdp = modelOf([0, 1, 2, 3].flatMap((from) => [0, 1, 2, 3].map((to) => [from, 0, to, 0, 0.25])));
  const values = Float64Array.of(0, 1, 2, 5);
  expect(linearBackup(mdp, { ambiguity })(new Float64Array(4).fill(2), values)[0]).toBeCloseTo(expected, 6);
  expect(orThrow(actionValuesOf(mdp, { discount: 1, ambiguity }))(values)[0]).toBeCloseTo(expected, 6);
});

describe("exact Halpern iteration", () => {
  it("flattens the residual of a periodic chain, which plain iteration never does", async () => {
    for (const [k, step] of stepsOf(CYCLE, contamination(0), "exact", 30).entries()) {
      expect(width(step)).toBeCloseTo(1 / (k + 1 + (k % 2)), 12);
    }
    for (const variant of ["exact", "relative"]) {
      for (const [radius, gain] of [
        [0, 0.5],
        [0.2, 0.444444],
      ]) {
        const options = { variant, ambiguity: `contamination:${radius}`, support: "all", tolerance: 1e-3 };
        expect(orThrow(await run(CYCLE, options)).plan.values[0]).toBeCloseTo(gain, 3);
      }
    }
  });

  it("takes the detour from step 5, and only while contamination is below a half", async () => {
    const goes = (policy) => policy[DETOUR.actions.indexOf("go")];
    const steps = stepsOf(DETOUR, contamination(0.1), "exact", 9).slice(1);
    expect(steps.map((step) => goes(step.policy()))).toEqual([0, 0, 0, 0, 1, 1, 1, 1]);
    for (const radius of [0.45, 0.55]) {
      const options = { variant: "exact", ambiguity: `contamination:${radius}`, support: "all", tolerance: 1e-3 };
      const { plan } = orThrow(await run(DETOUR, options));
      expect([goes(plan.policy), plan.values[0]]).toEqual([
        +(radius < 0.5),
        expect.closeTo(Math.max(0.5, 1 - radius), 3),
      ]);
    }
  });

  it.each(SETS)("keeps its rate, and its certificate holds at every step, for %o", (ambiguity) => {
    const { q } = stepsOf(MIXING, ambiguity, "relative", 200).at(-1);
    const best = gainOf(MIXING, { ambiguity });
    for (const [k, step] of stepsOf(MIXING, ambiguity, "exact", 40).entries()) {
      expect(width(step)).toBeLessThanOrEqual((8 * (Math.max(...q) - Math.min(...q))) / (k + 2));
      expect(gainOf(MIXING, { ambiguity }, step.policy())).toBeGreaterThanOrEqual(step.certificate.low - 1e-8);
      expect(best).toBeLessThanOrEqual(step.certificate.high + 1e-8);
    }
  });
});

describe("RHI", () => {
  it("equals the exact iteration where draws have no noise, and takes the draws that the paper prescribes", () => {
    const sampled = stepsOf(DETOUR, contamination(0.1), sampling(100, 0.01));
    const exact = stepsOf(DETOUR, contamination(0.1), "exact", 101);
    expect(sampled.map(({ q }) => [...q])).toEqual(exact.map(({ q }) => Array.from(q, (x) => expect.closeTo(x, 10))));
    expect(sampled.slice(0, 2).map(({ draws }) => draws)).toEqual([4, 4 * (1 + 45247)]);
  });

  it.each(SETS)("samples every backup to within its accuracy, for %o", (ambiguity) => {
    const backup = orThrow(actionValuesOf(MIXING, { discount: 1, ambiguity }));
    const errors = Array.from({ length: 10 }, (_, seed) =>
      Math.max(
        ...stepsOf(MIXING, ambiguity, sampling(20, 0.05, seed)).flatMap(({ q, backedUp }) =>
          Array.from(backup(greedyOf(MIXING, q).values), (value, pair) => Math.abs(value - backedUp[pair])),
        ),
      ),
    );
    expect(errors.filter((error) => error <= 0.05).length).toBeGreaterThanOrEqual(9);
    expect(Math.min(...errors)).toBeGreaterThan(1e-5);
  });

  const machine = machineReplacement();
  it.each([
    ["contamination:0", 1, 0],
    ["l1:0", 1, 0],
    ["contamination:0.2", 1e4, 0],
    ["l1:0.15", 1, -1e4],
    ["l2:0.1", 1e-4, 0],
    ["linf:0.1", 1, 0],
  ])("finds what planning does under %s, with costs on arrival times %d plus %d", async (spelling, scale, shift) => {
    const mdp = { ...machine, rewards: machine.rewards.map((reward) => scale * reward + shift) };
    const ambiguity = orThrow(parseAmbiguity(spelling));
    const caution = { ...(ambiguity.radius > 0 && { ambiguity }), tolerance: 1e-7 * scale };
    const { plan, details, options } = orThrow(await run(mdp, { ambiguity: spelling }));
    const best = gainOf(mdp, caution);
    expect(options.tolerance).toBeCloseTo(0.2 * scale, 9);
    expect(Math.abs(plan.values[0] - best)).toBeLessThanOrEqual(plan.errorBound);
    expect(plan.errorBound).toBeLessThanOrEqual(options.tolerance / 2);
    expect(gainOf(mdp, caution, plan.policy)).toBeGreaterThanOrEqual(details.certificate.low);
    expect(details.draws).toBeGreaterThan(1e4);
  });

  it.each([
    [
      modelOf([
        [0, 0, 0, 0],
        [1, 0, 1, 1],
      ]),
      { maxSweeps: 500 },
      /did not converge/,
    ],
    [
      modelOf([
        [0, 0, 0, 0],
        [1, 0, 1, 1],
      ]),
      { maxSweeps: 500, variant: "exact" },
      /did not converge in 500/,
    ],
    [
      modelOf([
        [0, 0, 0, 0],
        [1, 0, 1, 1],
      ]),
      {},
      /depends on the starting state, from 0 to 1/,
    ],
    [MIXING, { variant: "fixed", steps: 3 }, /did not converge in 4/],
    [
      modelOf([
        [0, 0, 0, 0, 0.99],
        [0, 0, 1, 0, 0.01],
        [1, 0, 0, 1],
      ]),
      { ambiguity: "l1:0.2" },
      /about 0.02 at most/,
    ],
    [CYCLE, { ambiguity: "l2:0.01", support: "all" }, /about 0 at most/],
    [MIXING, { ambiguity: "kl:0.1" }, /without bias/],
    [MIXING, { tolerance: 1e-12 }, /more draws than can be counted/],
    [modelOf([[0, 0, 1, 1]]), {}, /State 1 is terminal/],
  ])("gives an error in place of a wrong answer: %#", async (mdp, options, message) => {
    expect((await run(mdp, options)).left.problem).toMatch(message);
  });

  it("starts afresh when an episode ends, in an environment and in a log with unvisited pairs", async () => {
    const rows = [
      ["a", "quick", "end", 2],
      ["a", "slow", "b", 0],
      ["b", "on", "end", 3],
      ["c", "on", "a", -9],
    ];
    const mdp = { ...modelOf(rows), initial: Float64Array.of(1, 0, 0, 0) };
    const env = mdpEnv(mdp);
    const rng = createRng(0);
    const logger = {
      ...randomPolicy(env, rng),
      act: (state) => (state === "b" ? "on" : ["quick", "slow"][rng.integer(2)]),
    };
    const log = orThrow(recordEpisodes(env, logger, { episodes: 50, rng }));
    for (const result of [await train(rhiInEnv, env)(), await train(rhi, log)()]) {
      const { policy, details, warnings } = orThrow(result);
      expect(policy.rule.choices[0]).toEqual([[policy.action.labels.indexOf("quick"), 1]]);
      expect(details.rewardPerStep).toBeCloseTo(2, 1);
      expect(warnings[0]).toMatch(/one episode after another/);
    }
    expect((await train(rhiInEnv, { ...env, mdp: undefined })()).left.problem).toMatch(/only whole episodes/);
  });
});

it.each([
  [12, 0.3],
  [200, 0.6],
  [1e12, 0.999],
  [1e9, 1e-8],
])("binomial(%d, %d) has the right mean and deviation", (trials, chance) => {
  const rng = createRng(0);
  const deviation = Math.sqrt(trials * chance * (1 - chance));
  const scores = Array.from({ length: 20_000 }, () => (binomial(trials, chance, rng) - trials * chance) / deviation);
  const { means, deviations } = columnMoments(scores, 1);
  expect(Math.abs(means[0])).toBeLessThan(0.025);
  expect(Math.abs(deviations[0] - 1)).toBeLessThan(0.02);
});
