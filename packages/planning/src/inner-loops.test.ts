import { orThrow } from "@ballast-rl/core";
import fc from "fast-check";
import { expect, it } from "vitest";
import { distance, exactValues, modelOf, models, range } from "../test/models.js";
import { bestMix, meanModel, occupancyOf, uniformPolicy } from "./index.js";

const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);

/** The value and the best mix of a game whose rows are the adversary's choices. */
function solveGame(rows) {
  const mix = new Float64Array(rows[0].length);
  const reply = (tried, worth) => worth.set(rows.reduce((a, b) => (dot(b, tried) < dot(a, tried) ? b : a)));
  return { value: bestMix(reply, mix), mix };
}

it("bestMix gives both players of a matrix game strategies that meet at one value", () => {
  const games = fc
    .integer({ min: 1, max: 7 })
    .chain((size) =>
      fc.array(fc.array(fc.integer({ min: -3, max: 3 }), { minLength: size, maxLength: size }), { minLength: 1 }),
    );
  fc.assert(
    fc.property(games, fc.constantFrom(1e-6, 1, 1e6), (plain, scale) => {
      const rows = plain.map((row) => row.map((entry) => scale * (entry + 100)));
      const columns = rows[0].map((_, a) => rows.map((row) => -row[a]));
      const [ours, theirs] = [solveGame(rows), solveGame(columns)];
      expect(Math.min(...rows.map((row) => dot(row, ours.mix))) / scale).toBeCloseTo(ours.value / scale, 9);
      expect((ours.value + theirs.value) / scale).toBeCloseTo(0, 9);
    }),
    { numRuns: 300 },
  );
});

it("occupancyOf agrees with elimination, and its visits earn the return", () => {
  fc.assert(
    fc.property(models(), fc.constantFrom(0, 0.5, 0.999), (mdp, discount) => {
      const policy = uniformPolicy(mdp);
      const { value, values, visits } = occupancyOf(mdp, policy, discount);
      expect(distance(values, exactValues(mdp, policy, discount))).toBeLessThan(1e-6);
      expect(dot(visits, exactValues(mdp, policy, 0))).toBeCloseTo(value, 6);
    }),
  );
});

it("occupancyOf copes with a long cycle, where the Krylov method breaks down", () => {
  const cycle = modelOf(
    range(0, 500).map((state) => [state, 0, (state + 1) % 500, 1, Number(state === 499)]),
    (builder) => builder.start(0),
  );
  const { value, visits } = occupancyOf(cycle, uniformPolicy(cycle), 0.999);
  expect([value, visits[499]]).toEqual([0, 1].map(() => expect.closeTo(0.999 ** 499 / (1 - 0.999 ** 500), 8)));
});

it("meanModel merges successors, and leaves out a model without weight", () => {
  const each = [0, 1, 1].map((to, m) =>
    modelOf([
      [0, 0, to, 1, 4 * m],
      [1, 0, 1, 1, 0],
    ]),
  );
  const { successors, probabilities, rewards } = orThrow(meanModel(each, [0, 1, 3]));
  expect([[...successors], [...probabilities], [...rewards]]).toEqual([
    [1, 1],
    [1, 1],
    [7, 0],
  ]);
});
