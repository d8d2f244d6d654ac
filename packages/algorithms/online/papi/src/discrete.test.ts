import { createRng } from "@ballast-rl/core";
import { openEngine } from "@ballast-rl/nn";
import { PolicyLearner } from "@ballast-rl/on-policy";
import fc from "fast-check";
import { expect, it } from "vitest";
import { fisherProduct } from "../../../../on-policy/src/fisher.js";
import { boundedCategoricalHead } from "./bounded-heads.js";
import { projectDiscrete, searchSimplex } from "./index.js";

const total = (values, term) => values.reduce((sum, value, at) => sum + term(value, at), 0);
const entropyOf = (p) => total(p, (share) => (share > 0 ? -share * Math.log(share) : 0));
const klOf = (p, q) => total(p, (share, at) => (share > 0 ? share * Math.log(share / q[at]) : 0));
const softmax = (logits, actions) => projectDiscrete(Float64Array.from(logits), actions, { entropy: -Infinity }).shares;

function problem({ seed, rows, actions, reach, floor, kl }) {
  const rng = createRng(seed);
  const start = Float64Array.from({ length: rows * actions }, () => rng.normal());
  const old = softmax(start, actions);
  const bounds = { entropy: (floor * entropyOf(old)) / rows, near: { old, kl } };
  return { rng, old, bounds, logits: start.map((logit) => logit + reach * rng.normal()) };
}

it("meets both bounds on average over rows, and leaves alone what does already", () => {
  const cases = fc.record({
    seed: fc.nat(),
    rows: fc.integer({ min: 1, max: 4 }),
    actions: fc.integer({ min: 2, max: 6 }),
    reach: fc.constantFrom(0.05, 1, 1000),
    floor: fc.constantFrom(0, 0.9, 1),
    kl: fc.constantFrom(0.01, 100),
  });
  const check = (given) => {
    const { old, bounds, logits } = problem(given);
    const { shares } = projectDiscrete(logits, given.actions, bounds);
    expect(total(shares, (share) => share)).toBeCloseTo(given.rows, 12);
    expect(entropyOf(shares) / given.rows).toBeGreaterThan(bounds.entropy - 1e-12);
    expect(klOf(shares, old) / given.rows).toBeLessThan(given.kl + 1e-12);
    const again = projectDiscrete(shares.map(Math.log), given.actions, bounds).shares;
    expect(total(again, (share, at) => Math.abs(share - shares[at]))).toBeLessThan(1e-10);
  };
  fc.assert(fc.property(cases, check), { numRuns: 300 });
});

it.each([
  [0, 100],
  [1, 100],
  [0, 0.01],
  [1, 0.01],
])("has the gradient that finite differences give, with floor %d and KL bound %d", (floor, kl) => {
  const { rng, bounds, logits } = problem({ seed: 0, rows: 3, actions: 4, reach: 3, floor, kl });
  const slopes = logits.map(() => rng.normal());
  const objective = (index, by) =>
    total(projectDiscrete(logits.with(index, logits[index] + by), 4, bounds).shares, (share, at) => share * slopes[at]);
  for (const [index, slope] of projectDiscrete(logits, 4, bounds).pullBack(slopes).entries())
    expect(slope).toBeCloseTo((objective(index, 1e-6) - objective(index, -1e-6)) / 2e-6, 8);
});

it("reaches the best point of the simplex through the projection, and not by projecting afterwards", () => {
  const values = [1, 0.5, 0];
  const best = softmax(
    values.map((value) => value / 0.46472),
    3,
  );
  expect([...best]).toEqual([0.68622, 0.23399, 0.07979].map((share) => expect.closeTo(share, 4)));
  expect(klOf(searchSimplex(values, { entropy: 0.8 }), best)).toBeLessThan(1e-6);
  expect(klOf(searchSimplex(values, { entropy: 0.8, order: "after" }), best)).toBeGreaterThan(1e-3);
});

it.each([0, 1.05])(
  "has a head that projects alike, and knows its curvature, at an entropy bound of %d",
  async (entropy) => {
    const [engine, rng, head] = [await openEngine({ threads: 1 }), createRng(0), boundedCategoricalHead(3)];
    const learner = new PolicyLearner(engine, { observations: 2, hidden: [4], actions: 3, rows: 32 }, head, rng);
    for (const { values } of [...learner.parameters, learner.batch.observations])
      values.set(values.map(() => rng.normal() / 1.5));
    head.bound.values[0] = entropy;
    learner.settle();
    learner.anchor();
    const { logits } = learner.compile("logits", () => ({ logits: learner.outputs() }))();
    const { shares } = projectDiscrete(Float64Array.from(logits), 3, { entropy });
    expect([...learner.old.logShares.values]).toEqual([...shares].map((share) => expect.closeTo(Math.log(share), 4)));
    expect(head.state[0].values[0] < 1).toBe(entropy > 0);

    const start = learner.save();
    const direction = start.slice(0, -1).map(() => rng.normal() / 500);
    const curvature = total(fisherProduct(learner)(direction), (entry, at) => entry * direction[at]);
    const [up, down] = [1, -1].map((sign) => {
      learner.load(start.map((value, at) => value + sign * (direction[at] ?? 0)));
      learner.settle();
      learner.anchor();
      return Float64Array.from(learner.old.logShares.values, Math.exp);
    });
    const expected = total(shares, (share, at) => ((up[at] - down[at]) / 2) ** 2 / share) / 32;
    expect(curvature / expected).toBeCloseTo(1, 2);
  },
);
