import { average, createRng, mdpBuilder, mdpEnv, orThrow, train } from "@ballast-rl/core";
import { garnet, machineReplacement, randomPolicy, recordEpisodes, slipperyGrid } from "@ballast-rl/environments";
import { evaluatePolicy, policyInModel, solve, uniformPolicy } from "@ballast-rl/planning";
import { chiSquareQuantile, l1, l2, parseAmbiguity } from "@ballast-rl/robust-sets";
import { describe, expect, it } from "vitest";
import { frankWolfe, provenStep, steepest } from "./critics.js";
import {
  ballSet,
  ellipsoidSet,
  likelihoodSet,
  mixtureSet,
  nonrectangular,
  nonrectangularInModel,
  planAgainst,
} from "./index.js";
import { memberOf } from "./model-set.js";
import { standingAt } from "./standing.js";

/** The models between `rowsAt(0)` and `rowsAt(1)`, centred on `x`. Rows are [from, to, probability, reward, action]. */
function segment(rowsAt, x) {
  const ends = [1, 0].map((end) => {
    const builder = mdpBuilder({ states: ["start", "A", "B", "fallen", "end"] }).start("start");
    for (const [from, to, probability, reward, action = "go"] of [...rowsAt(end), ["fallen", "fallen", 1, -1]])
      builder.add({ from, action, to, probability, reward });
    return orThrow(builder.build()).mdp;
  });
  return orThrow(mixtureSet(ends, [x, 1 - x]));
}

const valued = (set, request) => orThrow(planAgainst(set, { policy: uniformPolicy(set.mdp), ...request })).details;
const machine = machineReplacement();
const trueValue = (policy) =>
  average(orThrow(evaluatePolicy(machine, policy, { discount: 0.8, tolerance: 1e-9 })).values);
const solved = async (mdp, options, preset) =>
  orThrow(await train(nonrectangularInModel, { models: [mdp], discount: 0.8 }, { options, preset })());

function logOf(mdp, steps, seed = 0) {
  const env = mdpEnv(mdp, { timeLimit: steps });
  const rng = createRng(seed);
  return orThrow(recordEpisodes(env, randomPolicy(env, rng), { episodes: 1, rng }));
}

describe("the critics", () => {
  it("have the closed-form return and gradient of a chance of falling", () => {
    const set = segment(
      (x) => [
        ["start", "fallen", x],
        ["start", "start", 1 - x],
      ],
      0.1,
    );
    const { value, gradient } = standingAt({ set, policy: uniformPolicy(set.mdp), discount: 0.9 }, set.centre);
    expect([value, gradient[0] - gradient[1]]).toEqual([expect.closeTo(-4.736842, 6), expect.closeTo(-24.930748, 6)]);
  });

  it.each([
    [0.01, 7.7775],
    [0.1, 23.2406],
    [1, 86.9377],
    [10, 90.584],
  ])("reach the exact worst case of the grid's rectangular balls of radius %d", (radius, cost) => {
    const set = orThrow(ballSet(slipperyGrid(), l2(radius), { rectangular: "sa", support: "all" }));
    const { nominal, worstFound, guaranteed, hullExcess } = valued(set, { discount: 0.9, gap: 1e-7 });
    expect([nominal, worstFound, guaranteed, hullExcess]).toEqual(
      [-5.84, -cost, -cost, 0].map((x) => expect.closeTo(x, 3)),
    );
  });

  it.each([
    [0.01, 6.1916],
    [10, 11.5113],
  ])("reach the known worst case of the grid's ellipsoid of size %d", (budget, cost) => {
    const weightOf = (pair, to) => (to < 24 ? 24 * pair + to + 1 : 0);
    const set = orThrow(ellipsoidSet(slipperyGrid(), budget, weightOf, { support: "all" }));
    expect(valued(set, { discount: 0.9, gap: 1e-6 }).worstFound).toBeCloseTo(-cost, 3);
  });

  it.each(["frank-wolfe", "langevin", "gradient"])("%s keeps a parameter shared, where the hull does not", (critic) => {
    const set = segment(
      (x) => [
        ["start", "A", x],
        ["start", "end", 1 - x],
        ["A", "fallen", 1 - x],
        ["A", "end", x],
      ],
      0.1,
    );
    const request = { discount: 0.5, critic, unit: 0.1 };
    expect(valued(set, { ...request, verify: false }).worstFound).toBeCloseTo(-0.125, 3);
    const { worstFound, guaranteed, hullExcess } = valued(set, request);
    expect([worstFound, guaranteed, hullExcess]).toEqual([-0.125, -0.5, 0.25].map((x) => expect.closeTo(x, 4)));
  });

  it("only Langevin's noise crosses from the shallow minimum to the deep one", () => {
    const set = segment(
      (x) => [
        ["start", "A", x],
        ["start", "B", 1 - x],
        ["A", "fallen", x],
        ["A", "end", 1 - x],
        ["B", "fallen", (1 - x) / 2],
        ["B", "end", (1 + x) / 2],
      ],
      0.2,
    );
    // With x and 1 - x as two coordinates, a step of 0.2 moves x as one of 0.1 does alone.
    const hot = { discount: 0.5, criticSteps: 1000, criticStepSize: 0.2, coldness: 20, unit: 1, verify: false };
    for (const critic of ["frank-wolfe", "gradient"])
      expect(valued(set, { ...hot, critic }).worstFound).toBeCloseTo(-0.25, 9);
    for (const seed of [0, 1, 2])
      expect(valued(set, { ...hot, critic: "langevin", seed }).worstFound).toBeCloseTo(-0.5, 9);
  });

  it("each proven Frank-Wolfe step gains what Lemma 3.12 promises", () => {
    const set = orThrow(ballSet(garnet({ states: 6, actions: 3 }), l1(1.5)));
    const contest = { set, policy: uniformPolicy(set.mdp), discount: 0.6 };
    let now = standingAt(contest, set.centre);
    for (let step = 0; step < 50; step++) {
      const { worst } = frankWolfe(contest, now.point, 1, 0, provenStep(1));
      expect(now.value - worst.value).toBeGreaterThanOrEqual(
        (steepest(contest, now).gap ** 2 * 0.4 ** 4) / (8 * 0.6 ** 2),
      );
      now = worst;
    }
    expect(valued(set, { discount: 0.6, lineSearch: false, criticSteps: 50, verify: false }).worstFound).toBeCloseTo(
      now.value,
      3,
    );
  });

  it("report a search that has not converged", () => {
    const set = orThrow(ballSet(slipperyGrid(), l2(0.5)));
    expect(planAgainst(set, { discount: 0.9, criticSteps: 1, maxSweeps: 1, gap: 1e-9 }).left.problem).toMatch(
      /did not converge/,
    );
  });
});

describe("the actor", () => {
  it("at radius 0 finds the optimum, and with the paper's steps ends just short of it", async () => {
    const { plan } = await solved(machine, { ambiguity: "l2:0" });
    expect([average(plan.values), trueValue(plan.policy)]).toEqual([0, 1].map(() => expect.closeTo(-5.976245, 6)));
    const paper = await solved(machine, { ambiguity: "l2:0", criticSteps: 1 }, "paper");
    expect(trueValue(paper.plan.policy)).toBeCloseTo(-6.011741, 6);
  });

  it.each([
    ["chi2:0.3", "sa", "actor-critic", 1e4],
    ["l2:0.2", "sa", "sa-hull", 1e-4],
    ["l1:0.5", "s", "s-hull", 1],
    ["l1:0.5", "s", "actor-critic", -1e4],
  ])(
    "agrees with planning on %s, %s-rectangular, by %s with rewards times %d",
    async (ambiguity, rectangular, planner, scale) => {
      const mdp = { ...machine, rewards: machine.rewards.map((reward) => scale * reward) };
      const settings = { discount: 0.8, ambiguity: orThrow(parseAmbiguity(ambiguity)), rectangular, tolerance: 1e-9 };
      const { details } = await solved(mdp, { ambiguity, rectangular, planner });
      expect(details.worstFound / average(orThrow(solve(mdp, settings)).values)).toBeCloseTo(1, 2);
    },
  );

  it("hedges across states, which neither the nominal policy nor a hull can", () => {
    // Betting on x in A and against it in B earns 0.5 whatever x is. Each bet alone can be lost.
    const bet = (state, chance) => [
      [state, "end", 1, chance, "bet"],
      [state, "end", 1, 0.3, "pass"],
    ];
    const greedy = (x) => ["A", "end", 1, 3 * x - 1.5, "double"];
    const set = segment(
      (x) => [["start", "A", 0.5], ["start", "B", 0.5], ...bet("A", x), ...bet("B", 1 - x), greedy(x)],
      0.9,
    );
    const worstBy = (planner) => orThrow(planAgainst(set, { discount: 0.5, planner })).details.worstFound / 0.5;
    expect(worstBy("actor-critic")).toBeCloseTo(0.5, 1);
    expect(["sa-hull", "s-hull", "nominal"].map(worstBy)).toEqual([0.3, 0.3, -0.6].map((x) => expect.closeTo(x, 4)));
  });
});

describe("the likelihood ellipsoid", () => {
  const coin = garnet({ states: 3, actions: 1, evenShare: 0.8 });

  it("holds the true model about as often as it claims", () => {
    const held = Array.from({ length: 150 }, (_, seed) => {
      const set = orThrow(likelihoodSet(coin, logOf(coin, 600, seed), { confidence: 0.8 }));
      return +memberOf(set, "project", coin.probabilities).every((p, t) => Math.abs(p - coin.probabilities[t]) < 1e-12);
    });
    expect(Math.abs(average(held) - 0.8)).toBeLessThan(0.1);
  });

  it("pools tied pairs, and is then Wald's interval", () => {
    const two = garnet({ states: 2, actions: 2 });
    const log = logOf(two, 400);
    const set = orThrow(likelihoodSet(two, log, { tie: (_from, _action, to) => `to ${to}` }));
    const share = (log.nextObservations.filter((to) => to === 0).length + 0.5) / 401;
    const reach = Math.sqrt((chiSquareQuantile(0.9, 1) * share * (1 - share)) / 401);
    expect(memberOf(set, "lowest", Float64Array.of(1, 0))[0]).toBeCloseTo(share - reach, 9);
    expect(likelihoodSet(two, log, { tie: () => "same" }).left.remedy).toMatch(/its own name/);
    expect(likelihoodSet(machine, log).left.problem).toMatch(/Decision 1 .* does not have/);
  });

  it("gives finite answers for unvisited pairs, and the optimum from a long log of large costs", async () => {
    const mdp = { ...machine, rewards: machine.rewards.map((reward) => 1e4 * reward) };
    const options = { discount: 0.8, steps: 10 };
    const thin = [
      orThrow(await train(nonrectangular, logOf(mdp, 6), { options })()),
      orThrow(planAgainst(orThrow(likelihoodSet(mdp, logOf(mdp, 6))), options)),
    ];
    for (const { details } of thin) {
      expect(Object.values(details).every(Number.isFinite)).toBe(true);
      expect(details.guaranteed).toBeLessThanOrEqual(details.worstFound);
    }
    const { policy, details } = orThrow(await train(nonrectangular, logOf(mdp, 200_000), { options })());
    expect(trueValue(orThrow(policyInModel(machine, policy)).policy)).toBeGreaterThan(-6.05);
    expect(details.worstFound).toBeLessThan(details.nominal);
  });
});
