import { columnMoments, columnRanges, createRng, orThrow } from "@ballast-rl/core";
import { expect, it } from "vitest";
import { narrowChooser, recordEpisodes, riskyChoice } from "./index.js";

it.each([
  [0.4, 1.16, 0.2],
  [-0.3, 1.09, 0.025],
  [-1, 2, 0.001],
])("riskyChoice pays the choice %d a mean of %d, give or take %d", (choice, mean, deviation) => {
  const env = riskyChoice();
  const { means, deviations } = columnMoments(
    Array.from({ length: 4000 }, () => env.step([choice]).reward),
    1,
  );
  expect((means[0] - mean) / deviation).toBeCloseTo(0, 1);
  expect(deviations[0] / deviation).toBeCloseTo(1, 1);
});

it("narrowChooser logs single steps from -0.3 to 0.4", () => {
  const log = orThrow(recordEpisodes(riskyChoice(), narrowChooser(createRng(0)), { episodes: 999, rng: createRng(1) }));
  const { lows, highs } = columnRanges(log.actions, 1);
  expect([log.actions.length, lows[0], highs[0]]).toEqual([999, expect.closeTo(-0.3, 2), expect.closeTo(0.4, 2)]);
});
